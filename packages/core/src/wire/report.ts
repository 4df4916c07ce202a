import { RunError, type RunErrorCode, type RunErrorPlace } from '../run-error.js';
import type { Notes, TraceMessage } from '../trace.js';
import { malformed } from './frame.js';
import { decodeValue, encodeValue } from './values.js';

/** What a host tells the coordinator after a step. */
export interface Report {
  readonly awake: number;
  /** Nodes that have not finished. */
  readonly active: number;
  /** The lowest of them, for errors to name. */
  readonly witness?: { readonly node: number; readonly state: string } | undefined;
  /** Nothing was sent, and only mail could wake the nodes that are left. */
  readonly stalled: boolean;
  readonly words: number;
  readonly traffic: ReadonlyMap<string, number>;
  readonly notes: Notes;
  readonly states?: StateReport | undefined;
  readonly sent?: readonly TraceMessage[] | undefined;
  /** Present in the first report in which the host has no active node. */
  readonly outputs?: readonly unknown[] | undefined;
}

export interface StateReport {
  readonly population: ReadonlyMap<string, number>;
  /** The watched nodes that changed state, and their new states. */
  readonly moved: readonly number[];
  readonly movedTo: readonly string[];
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 0;

export function decodeReport(payload: Uint8Array): Report {
  const report: Partial<Report> = Object(decodeValue(payload));
  const { awake, active, words, traffic, notes, outputs } = report;
  const sound =
    traffic instanceof Map &&
    [awake, active, words, ...traffic.values()].every(isCount) &&
    notes instanceof Object &&
    (outputs === undefined || Array.isArray(outputs));
  if (!sound) throw malformed("a host's report lacks its counts");
  return report as Report;
}

interface Failure extends RunErrorPlace {
  readonly code: RunErrorCode;
  readonly message: string;
  readonly cause?: Pick<Error, 'name' | 'message' | 'stack'> | undefined;
}

export function encodeFailure({ code, message, node, round, state, cause }: RunError): Uint8Array {
  const original =
    cause instanceof Error
      ? { name: cause.name, message: cause.message, stack: cause.stack ?? '' }
      : undefined;
  return encodeValue({ code, message, node, round, state, cause: original } satisfies Failure);
}

export function decodeFailure(payload: Uint8Array): RunError {
  const { code, message, cause, ...place }: Partial<Failure> = Object(decodeValue(payload));
  if (typeof code !== 'string' || typeof message !== 'string') {
    return malformed("a host's failure has no message");
  }
  const details = cause ? { ...place, cause: Object.assign(new Error(), cause) } : place;
  return new RunError(code, message, details);
}
