export { call } from './chart/call.js';
export { defineProtocol } from './chart/define.js';
export { chartOf } from './chart/describe.js';
export type { Pace } from './clock/pacer.js';
export type { RoundSummary } from './clock/summary.js';
export type { Adversary, Crash, Cut, Delay, Partition, Pause, Traitor } from './model/adversary.js';
export type { Network } from './model/network.js';
export { RunError, type RunErrorCode } from './model/run-error.js';
export { assign } from './protocol/assign.js';
export { markLinks } from './protocol/marks.js';
export {
  type Fields,
  type ListMessages,
  type MessageKind,
  type Messages,
  message,
} from './protocol/message.js';
export type { Board, Common, Duty, Ledger, Node } from './protocol/node.js';
export type {
  Context,
  Protocol,
  ProtocolDefinition,
  RoundEvent,
  State,
} from './protocol/protocol.js';
export { sleepFor, sleepUntil } from './protocol/timers.js';
export type { RunResult } from './run/coordinate.js';
export { type Run, type RunEvents, run, start } from './run/run.js';
export type { RunOptions, RunSettings, TraceOptions } from './run/run-options.js';
export { complaintOf, type FailingSeed, findFailingSeed, type SeedSearch } from './run/seeds.js';
export { parseTrace } from './trace/parse-trace.js';
export type {
  ChartState,
  ChartTransition,
  Notes,
  Trace,
  TraceArrival,
  TraceMarks,
  TraceMessage,
  TraceRound,
  TraceSample,
  TraceValue,
  TraceVariables,
} from './trace/trace.js';
export { withFaults } from './transport/faults.js';
export { registerScheme, resolveTransport, type TransportFactory } from './transport/schemes.js';
export type { Faults, Inspection, Transport } from './transport/transport.js';
