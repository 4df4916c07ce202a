import type { Pace } from './clock/pacer.js';
import type { RoundSummary } from './clock/summary.js';
import { refuseUnknownKeys } from './known-keys.js';
import type { Inspection, Plan, Transport } from './transport.js';

/** How to run, whatever the protocol. */
export interface RunSettings {
  /** A URL such as `memory:` (the default), `worker:?threads=2` or `nats://broker?hosts=4`. */
  readonly transport?: string | URL | Transport | undefined;
  /** Default 1. */
  readonly seed?: number | string | undefined;
  /** The words that a link carries in a round. Default 4. */
  readonly bandwidth?: number | undefined;
  /** Default 10,000. */
  readonly maxRounds?: number | undefined;
  /** Seconds that a host may stay silent. The default is the transport's, if it has one. */
  readonly deadline?: number | undefined;
  /** Recompute common knowledge in every node. It costs n² a round and must change nothing. */
  readonly audit?: boolean | undefined;
  readonly trace?: boolean | TraceOptions | undefined;
  /** Default `free`. */
  readonly pace?: Pace | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Unlike `signal`, it only tells the nodes, by `isWrappingUp`, to finish with what they have. */
  readonly wrapUp?: AbortSignal | undefined;
  readonly inspect?: Inspection | undefined;
  /** Shorthand for listening to the run's `round` event. */
  readonly onRound?: ((summary: RoundSummary) => void) | undefined;
}

export interface TraceOptions {
  /** The most nodes to follow one by one. Default 20,000. */
  readonly watch?: number;
  /** Record the messages themselves if there are at most this many nodes. Default 64. */
  readonly messagesUpTo?: number;
}

export type RunOptions<Instance> = RunSettings & {
  /** The number of nodes, for a protocol without a `size`. */
  readonly n?: number | undefined;
} & (undefined extends Instance
    ? { readonly instance?: Instance }
    : { readonly instance: Instance });

export function requireCount(name: string, value: number | undefined, least = 1): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= least)) {
    throw new TypeError(`${name} must be a whole number from ${least} up, not ${value}.`);
  }
}

const PACES: readonly unknown[] = [undefined, 'free', 'step'];

const OPTIONS: readonly (keyof RunOptions<void>)[] = [
  'n',
  'instance',
  'transport',
  'seed',
  'bandwidth',
  'maxRounds',
  'deadline',
  'audit',
  'trace',
  'pace',
  'signal',
  'wrapUp',
  'inspect',
  'onRound',
];

export function planOf(settings: RunSettings): Plan {
  if (!settings) throw new TypeError('A run needs options, such as { n: 10 } or { instance }.');
  refuseUnknownKeys('A run', settings, OPTIONS);
  const { seed = 1, bandwidth = 4, audit = false, maxRounds, deadline, pace, trace } = settings;
  const { watch = 20_000, messagesUpTo = 64 } = typeof trace === 'object' ? trace : {};
  requireCount('bandwidth', bandwidth);
  requireCount('trace.watch', watch);
  requireCount('trace.messagesUpTo', messagesUpTo, 0);
  if (maxRounds !== Infinity) requireCount('maxRounds', maxRounds);
  if (deadline !== undefined && !(deadline > 0)) {
    throw new TypeError(`deadline must be a positive number of seconds, not ${deadline}.`);
  }
  // The plan travels as JSON, which would turn NaN into another seed.
  if (typeof seed !== 'string' && !Number.isFinite(seed)) {
    throw new TypeError(`seed must be a finite number or a string, not ${seed}.`);
  }
  const isPace = typeof pace === 'number' ? pace >= 0 && pace < Infinity : PACES.includes(pace);
  if (!isPace) throw new TypeError(`pace must be 'free', 'step' or milliseconds, not ${pace}.`);
  const followsStates = Boolean(trace) || pace === 'step';
  return { seed, bandwidth, audit, trace: followsStates ? { watch, messagesUpTo } : undefined };
}
