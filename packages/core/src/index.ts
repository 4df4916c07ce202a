export { assign } from './assign.js';
export type { RunResult } from './clock/coordinate.js';
export type { Pace } from './clock/pacer.js';
export type { RoundSummary } from './clock/summary.js';
export { withFaults } from './faults.js';
export { type Fields, type MessageKind, type Messages, message } from './message.js';
export type { Board, Common, Duty, Ledger, Node } from './node.js';
export {
  type Context,
  defineProtocol,
  type Protocol,
  type ProtocolDefinition,
  type RoundEvent,
  type State,
} from './protocol.js';
export { type Run, type RunEvents, run, start } from './run.js';
export { RunError, type RunErrorCode } from './run-error.js';
export type { RunOptions, RunSettings, TraceOptions } from './run-options.js';
export { registerScheme, resolveTransport, type TransportFactory } from './schemes.js';
export { type FailingSeed, findFailingSeed, type SeedSearch } from './seeds.js';
export { type Notes, parseTrace, type Trace, type TraceMessage, type TraceRound } from './trace.js';
export type { Faults, Inspection, Transport } from './transport.js';
