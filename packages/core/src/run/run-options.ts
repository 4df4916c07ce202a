import { alterationsOf } from '../chart/alterations.js';
import type { Pace } from '../clock/pacer.js';
import type { RoundSummary } from '../clock/summary.js';
import type { Adversary } from '../model/adversary.js';
import { planAdversary } from '../model/adversary-plan.js';
import { checkNetwork, type Network, packNetwork } from '../model/network.js';
import type { Protocol } from '../protocol/protocol.js';
import { refuseUnknownKeys, requireCount } from '../support/checks.js';
import { needsOf } from '../transport/engine.js';
import type { Inspection, Job, Plan, TracePlan, Transport } from '../transport/transport.js';
import { UNLIMITED } from '../wire/exchange.js';

/** How to run, whatever the protocol. */
export interface RunSettings {
  /** A URL such as `memory:` (the default), `worker:?threads=2` or `nats://broker?hosts=4`. */
  readonly transport?: string | URL | Transport | undefined;
  /** Default 1. */
  readonly seed?: number | string | undefined;
  /** Only its edges or arcs are links, and it gives n. Default: the clique. */
  readonly network?: Network | undefined;
  readonly adversary?: Adversary | undefined;
  /**
   * Ends the run early, with every node's output: once nothing can happen any more, or after the
   * first round for which the condition holds.
   */
  readonly until?: 'quiet' | ((summary: RoundSummary) => boolean) | undefined;
  /** The words that a link carries in a round. Default 4. `Infinity` allows any messages. */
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
  /** The nodes whose variables and outputs are recorded. Default: all, if there are at most 64. */
  readonly variablesOf?: readonly number[];
}

export type RunOptions<Instance> = RunSettings & {
  /** The number of nodes, for a protocol without a `size`. */
  readonly n?: number | undefined;
} & (undefined extends Instance
    ? { readonly instance?: Instance }
    : { readonly instance: Instance });

const PACES: readonly unknown[] = [undefined, 'free', 'step'];

const STATES_ONLY: TracePlan = { watch: 1, messagesUpTo: 0, variablesOf: [] };

const OPTIONS: readonly (keyof RunOptions<void>)[] = [
  'n',
  'instance',
  'transport',
  'seed',
  'network',
  'adversary',
  'until',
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

/** Checks the options, and gives the job that they describe with its number of nodes. */
export function jobOf<Instance>(
  protocol: Protocol<Instance>,
  options: RunOptions<Instance>,
): { job: Job; n: number | undefined } {
  if (!options) throw new TypeError('A run needs options, such as { n: 10 } or { instance }.');
  refuseUnknownKeys('A run', options, OPTIONS);
  const { instance, inspect, network, adversary } = options;
  const basics = planOf(options);
  if (network !== undefined) checkNetwork(network);
  const size = network && instance === undefined ? undefined : protocol.size;
  const n = options.n ?? size?.(instance as Instance) ?? network?.n;
  requireCount('The number of nodes', n);
  if (network && network.n !== n) {
    throw new TypeError(`The network has ${network.n} nodes, but n or the instance gives ${n}.`);
  }
  const followed = { inspect: inspect?.ranks, trace: basics.trace?.variablesOf };
  for (const [purpose, ranks] of Object.entries(followed)) {
    const stranger = ranks?.find(
      (rank) => !(Number.isInteger(rank) && rank >= 0 && rank < (n ?? Infinity)),
    );
    if (stranger !== undefined) throw new TypeError(`There is no node ${stranger} to ${purpose}.`);
  }
  const chosen = [adversary?.byzantine ?? []].flat().map((traitor) => traitor?.protocol);
  const listed = protocol.traitors ?? [];
  const traitors = [...listed, ...new Set(chosen.filter((each) => !listed.includes(each)))];
  const alterations = alterationsOf(protocol);
  const plan: Plan = {
    ...basics,
    ...(Object.keys(alterations).length > 0 && { alterations }),
    ...(network && { network: packNetwork(network) }),
    ...(adversary !== undefined && {
      adversary: planAdversary(adversary, { n, network, traitors, seed: basics.seed }),
    }),
  };
  return {
    job: { protocol, instance, inspect, plan: { ...plan, needs: needsOf(plan) }, traitors },
    n,
  };
}

export function planOf(settings: RunSettings): Plan {
  const { seed = 1, bandwidth = 4, audit = false, maxRounds, deadline, pace, trace } = settings;
  const { until, adversary } = settings;
  const tracing = (typeof trace === 'object' && trace) || {};
  refuseUnknownKeys('trace', tracing, ['watch', 'messagesUpTo', 'variablesOf']);
  const { watch = 20_000, messagesUpTo = 64, variablesOf } = tracing;
  if (bandwidth !== Infinity) requireCount('bandwidth', bandwidth);
  if (until !== undefined && until !== 'quiet' && typeof until !== 'function') {
    throw new TypeError(`until must be 'quiet' or a function of a round's summary, not ${until}.`);
  }
  requireCount('trace.watch', watch);
  requireCount('trace.messagesUpTo', messagesUpTo, 0);
  if (maxRounds !== Infinity) requireCount('maxRounds', maxRounds);
  if (deadline !== undefined && !(deadline > 0)) {
    throw new TypeError(`deadline must be a positive number of seconds, not ${deadline}.`);
  }
  // The plan travels as JSON, which would turn NaN into another seed.
  for (const key of [seed, adversary?.seed ?? seed]) {
    if (typeof key !== 'string' && !Number.isFinite(key)) {
      throw new TypeError(`seed must be a finite number or a string, not ${key}.`);
    }
  }
  const isPace = typeof pace === 'number' ? pace >= 0 && pace < Infinity : PACES.includes(pace);
  if (!isPace) throw new TypeError(`pace must be 'free', 'step' or milliseconds, not ${pace}.`);
  // A condition sees the same summary with and without a trace, so that tracing changes no run.
  const countsStates = pace === 'step' || typeof until === 'function';
  const untraced = countsStates ? STATES_ONLY : undefined;
  return {
    seed,
    bandwidth: Math.min(bandwidth, UNLIMITED),
    audit,
    trace: trace ? { watch, messagesUpTo, variablesOf } : untraced,
    ...(until === 'quiet' && { endsWhenQuiet: true }),
  };
}
