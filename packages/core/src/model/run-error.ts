import type { Trace } from '../trace/trace.js';

export type RunErrorCode =
  /** Protocol code threw, or misused the node. */
  | 'node'
  | 'bandwidth'
  | 'unhandled-round'
  | 'round-limit'
  /** Every node left is asleep, and nothing can wake one. */
  | 'deadlock'
  | 'aborted'
  /** A host stayed silent for too long. */
  | 'deadline'
  /** A frame could not be read. */
  | 'frame'
  | 'transport';

export interface RunErrorPlace {
  readonly node?: number | undefined;
  readonly round?: number | undefined;
  readonly state?: string | undefined;
}

/** Why a run ended without a result, and where. */
export class RunError extends Error {
  override readonly name = 'RunError';
  readonly code: RunErrorCode;
  readonly node: number | undefined;
  readonly round: number | undefined;
  readonly state: string | undefined;
  /** In a traced run, the rounds that were completed. */
  declare readonly trace?: Trace;

  constructor(code: RunErrorCode, message: string, details: RunErrorPlace & ErrorOptions = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : {});
    this.code = code;
    this.node = details.node;
    this.round = details.round;
    this.state = details.state;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function asRunError(error: unknown, code: RunErrorCode): RunError {
  return error instanceof RunError ? error : new RunError(code, messageOf(error), { cause: error });
}
