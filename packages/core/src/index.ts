export { assign } from './assign.js';
export { call } from './chart/call.js';
export { defineProtocol } from './chart/define.js';
export { chartOf } from './chart/describe.js';
export type { RunResult } from './clock/coordinate.js';
export type { Pace } from './clock/pacer.js';
export type { RoundSummary } from './clock/summary.js';
export { withFaults } from './faults.js';
export {
  type Fields,
  type ListMessages,
  type MessageKind,
  type Messages,
  message,
} from './message.js';
export type { Adversary, Crash, Cut, Partition, Traitor } from './model/adversary.js';
export type { Network } from './model/network.js';
export type { Board, Common, Duty, Ledger, Node } from './node.js';
export { parseTrace } from './parse-trace.js';
export type {
  Context,
  Protocol,
  ProtocolDefinition,
  RoundEvent,
  State,
} from './protocol.js';
export { type Run, type RunEvents, run, start } from './run.js';
export { RunError, type RunErrorCode } from './run-error.js';
export type { RunOptions, RunSettings, TraceOptions } from './run-options.js';
export { registerScheme, resolveTransport, type TransportFactory } from './schemes.js';
export { complaintOf, type FailingSeed, findFailingSeed, type SeedSearch } from './seeds.js';
export type {
  ChartState,
  ChartTransition,
  Notes,
  Trace,
  TraceMessage,
  TraceRound,
  TraceSample,
  TraceValue,
  TraceVariables,
} from './trace.js';
export type { Faults, Inspection, Transport } from './transport.js';
