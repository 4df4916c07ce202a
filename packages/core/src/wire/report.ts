import { RunError, type RunErrorCode, type RunErrorPlace } from '../model/run-error.js';
import type { Notes, TraceMarks, TraceMessage, TraceVariables } from '../trace/trace.js';
import { malformed } from './frame.js';
import { decodeValue, encodeValue } from './values.js';

/** What a host tells the coordinator after a step. */
export interface Report {
  readonly awake: number;
  /** Nodes that have not finished. */
  readonly active: number;
  /** The lowest of them, for errors to name. */
  readonly witness?: { readonly node: number; readonly state: string } | undefined;
  /** Nothing was sent or is on its way, and only mail could wake the nodes that are left. */
  readonly stalled: boolean;
  readonly words: number;
  readonly traffic: ReadonlyMap<string, number>;
  readonly notes: Notes;
  readonly states?: StateReport | undefined;
  readonly sent?: readonly TraceMessage[] | undefined;
  readonly columns?: readonly Column[] | undefined;
  readonly variables?: readonly TraceVariables[] | undefined;
  readonly marks?: readonly TraceMarks[] | undefined;
  /** These are present under an adversary. */
  readonly lost?: number | undefined;
  readonly late?: number | undefined;
  readonly doubled?: number | undefined;
  readonly crashed?: readonly number[] | undefined;
  readonly restarted?: readonly number[] | undefined;
  readonly paused?: readonly number[] | undefined;
  /** Present in the first report in which the host has no active node. */
  readonly outputs?: readonly unknown[] | undefined;
}

/** The frames that a host sent to other hosts in a round. */
export interface Dispatch {
  readonly hasBroadcast: boolean;
  readonly mailedTo: readonly number[];
}

export interface StateReport {
  readonly population: ReadonlyMap<string, number>;
  /** The watched nodes that changed state, and their new states. */
  readonly moved: readonly number[];
  readonly movedTo: readonly string[];
}

/** One field of what a host's watched nodes broadcast in a round. */
export interface Column {
  /** `kind.field` */
  readonly name: string;
  readonly from: Int32Array;
  readonly values: Float64Array;
}

type Check = (value: unknown) => boolean;

const isCount: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
const isText: Check = (value) => typeof value === 'string';
const isFlag: Check = (value) => typeof value === 'boolean';
const isColumn: Check = (value) => value instanceof Int32Array || value instanceof Float64Array;
const isTally: Check = (value) =>
  value instanceof Map && [...value].every(([key, count]) => isText(key) && isCount(count));

const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);

// Unlike `every`, `findIndex` visits holes, so a sparse list that claims billions fails at once.
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.findIndex((item) => !check(item)) < 0;

const shaped =
  (fields: Readonly<Record<string, Check>>): Check =>
  (value) =>
    value instanceof Object &&
    Object.entries(fields).every(([key, check]) => check(Reflect.get(value, key)));

const isReport = shaped({
  hasBroadcast: isFlag,
  mailedTo: listOf(isCount),
  awake: isCount,
  active: isCount,
  witness: optional(shaped({ node: isCount, state: isText })),
  stalled: isFlag,
  words: isCount,
  traffic: isTally,
  notes: shaped({}),
  states: optional(
    shaped({ population: isTally, moved: listOf(isCount), movedTo: listOf(isText) }),
  ),
  sent: optional(listOf(shaped({ from: isCount, kind: isText }))),
  columns: optional(listOf(shaped({ name: isText, from: isColumn, values: isColumn }))),
  variables: optional(listOf(shaped({ node: isCount, values: shaped({}) }))),
  marks: optional(listOf(shaped({ node: isCount, to: listOf(isCount) }))),
  lost: optional(isCount),
  late: optional(isCount),
  doubled: optional(isCount),
  crashed: optional(listOf(isCount)),
  restarted: optional(listOf(isCount)),
  paused: optional(listOf(isCount)),
  outputs: optional(Array.isArray),
});

export function decodeReport(payload: Uint8Array): Report & Dispatch {
  const report = decodeValue(payload);
  if (!isReport(report)) throw malformed("a host's report has the wrong shape");
  return report as Report & Dispatch;
}

interface Failure extends RunErrorPlace {
  readonly code: RunErrorCode;
  readonly message: string;
  readonly cause?: Pick<Error, 'name' | 'message' | 'stack'> | undefined;
}

export function encodeFailure({ code, message, node, round, state, cause }: RunError): Uint8Array {
  const original =
    cause instanceof Error
      ? { name: `${cause.name}`, message: `${cause.message}`, stack: `${cause.stack ?? ''}` }
      : undefined;
  return encodeValue({ code, message, node, round, state, cause: original } satisfies Failure);
}

const isFailure = shaped({
  code: isText,
  message: isText,
  node: optional(isCount),
  round: optional(isCount),
  state: optional(isText),
  cause: optional(shaped({ name: isText, message: isText, stack: isText })),
});

/** The error that a host sent. Throws if the payload is not one. */
export function decodeFailure(payload: Uint8Array): RunError {
  const failure = decodeValue(payload);
  if (!isFailure(failure)) throw malformed("a host's failure has the wrong shape");
  const { code, message, node, round, state, cause } = failure as Failure;
  const original = cause && {
    cause: Object.assign(new Error(cause.message), { name: cause.name, stack: cause.stack }),
  };
  return new RunError(code, message, { node, round, state, ...original });
}
