import type { Protocol } from '../protocol/protocol.js';
import { quoted, refuseUnknownKeys, requireCount, requireGivenCount } from '../support/checks.js';
import type { Adversary, Crash, Cut, Partition, Pause, Period } from './adversary.js';
import { hasLink, type Network } from './network.js';

export type Rounds = readonly [first: number, last: number];

export const isDuring = ([first, last]: Rounds, round: number): boolean =>
  first <= round && round <= last;

type PlannedCrash = Crash & { readonly reaches: readonly number[] };
export type PlannedLink = Cut & { readonly rounds: Rounds };

/** An adversary as JSON, with its defaults filled in. */
export interface AdversaryPlan {
  readonly seed: number | string;
  readonly loss: number;
  readonly crashes: readonly PlannedCrash[];
  readonly cuts: readonly PlannedLink[];
  readonly partitions: readonly { groups: Partition['groups']; rounds: Rounds }[];
  /** `protocol` is a position among the job's traitors. */
  readonly byzantine: readonly { node: number; protocol: number; equivocates: boolean }[];
  readonly stableFrom?: number | undefined;
  /** Absent if every message that arrives does so once, in the next round. */
  readonly timing?: TimingPlan | undefined;
}

export interface TimingPlan {
  readonly delay: number;
  readonly duplicates: number;
  readonly delays: readonly (PlannedLink & { readonly by: number })[];
  readonly pauses: readonly Pause[];
}

interface Setting {
  readonly n: number | undefined;
  readonly seed: number | string;
  readonly network: Network | undefined;
  readonly traitors: readonly Protocol[];
}

const KEYS = [
  ...['loss', 'delay', 'duplicates', 'stableFrom', 'crashes', 'pauses', 'cuts', 'delays'],
  ...['partitions', 'byzantine', 'seed'],
];
const LINK_KEYS = ['link', 'oneWay', 'rounds'];

export function planAdversary(adversary: Adversary, run: Setting): AdversaryPlan {
  refuseUnknownKeys('The adversary', adversary, KEYS);
  const { loss = 0, stableFrom = Infinity, seed = run.seed } = adversary;
  requireChance('loss', loss);
  if (stableFrom !== Infinity) requireCount('adversary.stableFrom', stableFrom);
  const cuts = each('cuts', adversary.cuts, LINK_KEYS, (cut, place) => linkOf(cut, place, run));
  const timing = timingOf(adversary, run);
  return {
    seed,
    loss,
    crashes: crashesOf(adversary, run),
    cuts,
    partitions: partitionsOf(adversary, run),
    byzantine: traitorsOf(adversary, run),
    ...(stableFrom !== Infinity && { stableFrom }),
    ...(timing && { timing }),
  };
}

function timingOf(adversary: Adversary, run: Setting): TimingPlan | undefined {
  const { delay = 0, duplicates = 0 } = adversary;
  requireCount('adversary.delay', delay, 0);
  requireChance('duplicates', duplicates);
  const delays = each('delays', adversary.delays, [...LINK_KEYS, 'by'], (slow, place) => {
    requireGivenCount(`${place}.by`, slow.by, 0);
    return { ...linkOf(slow, place, run), by: slow.by };
  });
  const pauses = each('pauses', adversary.pauses, ['node', 'rounds'], (pause, place) => {
    const [node] = ranksOf(place, [pause.node], run);
    const rounds = roundsOf(pause, place);
    if (!Number.isInteger(pause.rounds?.[1])) {
      throw new TypeError(`${place}.rounds needs a last round. To stop a node for good, crash it.`);
    }
    return { node, rounds };
  });
  const isUsed = delay + duplicates + delays.length + pauses.length > 0;
  return isUsed ? { delay, duplicates, delays, pauses } : undefined;
}

function crashesOf(adversary: Adversary, run: Setting): PlannedCrash[] {
  const keys = ['node', 'round', 'reaches', 'restarts'];
  const crashes = each('crashes', adversary.crashes, keys, (crash, place) => {
    ranksOf('adversary.crashes', [crash.node], run);
    requireGivenCount(`${place}.round`, crash.round);
    requireCount(`${place}.restarts`, crash.restarts, crash.round + 1);
    return { ...crash, reaches: ranksOf(`${place}.reaches`, crash.reaches ?? [], run) };
  });
  let previous: Crash | undefined;
  for (const crash of crashes.toSorted((a, b) => a.node - b.node || a.round - b.round)) {
    if (crash.node === previous?.node && crash.round < (previous.restarts ?? Infinity)) {
      throw new TypeError(
        `adversary.crashes names node ${crash.node} twice, but in round ${crash.round} it is ` +
          'still down. Name it once, or let it restart by then.',
      );
    }
    previous = crash;
  }
  return crashes;
}

function partitionsOf(adversary: Adversary, run: Setting): AdversaryPlan['partitions'] {
  return each('partitions', adversary.partitions, ['groups', 'rounds'], (split, place) => {
    const where = `${place}.groups`;
    const groups = listAt(where, split.groups).map((group, at) =>
      ranksOf(`${where}[${at}]`, group, run),
    );
    ranksOf(where, groups.flat(), run);
    return { groups, rounds: roundsOf(split, place) };
  });
}

function traitorsOf(adversary: Adversary, run: Setting): AdversaryPlan['byzantine'] {
  const keys = ['node', 'protocol', 'equivocates'];
  const byzantine = each('byzantine', adversary.byzantine, keys, (traitor, place) => {
    const { node, protocol, equivocates = false } = traitor;
    if (!protocol?.machine) throw new TypeError(`${place}.protocol must come from defineProtocol.`);
    if (equivocates && run.network) {
      throw new TypeError(`A network has no broadcasts to forge. Remove ${place}.equivocates.`);
    }
    return { node, protocol: run.traitors.indexOf(protocol), equivocates };
  });
  const nodes = byzantine.map(({ node }) => node);
  ranksOf('adversary.byzantine', nodes, run);
  return byzantine;
}

function linkOf(cut: Cut, place: string, run: Setting): PlannedLink {
  const { network } = run;
  const { oneWay = false } = cut;
  if (typeof oneWay !== 'boolean') {
    throw new TypeError(`${place}.oneWay must be true or false, not ${quoted(oneWay)}.`);
  }
  const [u, v, ...more] = ranksOf(`${place}.link`, cut.link, run);
  const exists = !network || hasLink(network, u, v) || (!oneWay && hasLink(network, v, u));
  if (v === undefined || more.length > 0 || !exists) {
    const order = oneWay ? ", the sender's first" : '';
    throw new TypeError(`${place}.link must be the two ends of a link${order}, not [${cut.link}].`);
  }
  return { link: [u, v], rounds: roundsOf(cut, place), ...(oneWay && { oneWay }) };
}

function ranksOf(place: string, given: readonly number[], { n = Infinity }: Setting): number[] {
  const seen = new Set<number>();
  for (const rank of listAt(place, given)) {
    if (!(Number.isInteger(rank) && rank >= 0 && rank < n)) {
      throw new TypeError(`${place} names node ${quoted(rank)}, but ranks run from 0 to n-1.`);
    }
    if (seen.has(rank)) throw new TypeError(`${place} names node ${rank} twice. Name it once.`);
    seen.add(rank);
  }
  return [...seen];
}

function requireChance(key: string, chance: number): void {
  if (typeof chance !== 'number' || !(chance >= 0 && chance <= 1)) {
    throw new TypeError(`adversary.${key} must be a chance from 0 to 1, not ${quoted(chance)}.`);
  }
}

function listAt<Item>(place: string, list: readonly Item[]): readonly Item[] {
  if (!Array.isArray(list)) throw new TypeError(`${place} must be an array.`);
  return list;
}

function each<Fault extends object, Planned>(
  key: string,
  faults: readonly Fault[] | undefined,
  known: readonly string[],
  plan: (fault: Fault, place: string) => Planned,
): Planned[] {
  return listAt(`adversary.${key}`, faults ?? []).map((fault, at) => {
    const place = `adversary.${key}[${at}]`;
    refuseUnknownKeys(place, Object(fault), known);
    return plan(Object(fault), place);
  });
}

function roundsOf({ rounds = [1, Infinity] }: Period, place: string): Rounds {
  const [first, last] = listAt(`${place}.rounds`, rounds);
  if (!(rounds.length === 2 && Number.isInteger(first) && first >= 1 && last >= first)) {
    const given = rounds.map(quoted);
    throw new TypeError(`${place}.rounds must be [first, last], counted from 1, not [${given}].`);
  }
  return [first, Math.min(last, Number.MAX_SAFE_INTEGER)];
}
