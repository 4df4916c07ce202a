import type { Protocol } from '../protocol/protocol.js';
import { refuseUnknownKeys, requireCount } from '../support/checks.js';
import { hasLink, type Network } from './network.js';

/** What goes wrong in a run. Its choices depend on the seed, the round and the link alone. */
export interface Adversary {
  /** The chance that a message is lost, on each link and in each round. */
  readonly loss?: number | undefined;
  readonly crashes?: readonly Crash[] | undefined;
  readonly cuts?: readonly Cut[] | undefined;
  readonly partitions?: readonly Partition[] | undefined;
  readonly byzantine?: readonly Traitor[] | undefined;
  /** Keys the losses. Default: the run's seed. */
  readonly seed?: number | string | undefined;
}

/** The node takes its step in `round`, and none after. One that has finished by then is spared. */
export interface Crash {
  readonly node: number;
  readonly round: number;
  /** Whom its messages of that round reach. Default: nobody. */
  readonly reaches?: readonly number[] | undefined;
}

interface Period {
  /** The first and the last round whose messages are lost. Default: all rounds. */
  readonly rounds?: readonly [first: number, last: number] | undefined;
}

/** A link that carries nothing, in either direction. */
export interface Cut extends Period {
  readonly link: readonly [number, number];
}

/** Nothing passes between groups. The nodes that are in none form one more group. */
export interface Partition extends Period {
  readonly groups: readonly (readonly number[])[];
}

/** A node that runs another protocol. The run neither waits for it nor counts what it sends. */
export interface Traitor {
  readonly node: number;
  readonly protocol: Protocol;
  /** What it sends to single nodes arrives as its broadcast, so each may hear a different one. */
  readonly equivocates?: boolean | undefined;
}

export type Rounds = readonly [first: number, last: number];

/** An adversary as JSON, with its defaults filled in. */
export interface AdversaryPlan {
  readonly seed: number | string;
  readonly loss: number;
  readonly crashes: readonly { node: number; round: number; reaches: readonly number[] }[];
  readonly cuts: readonly { link: Cut['link']; rounds: Rounds }[];
  readonly partitions: readonly { groups: Partition['groups']; rounds: Rounds }[];
  /** `protocol` is a position among the job's traitors. */
  readonly byzantine: readonly { node: number; protocol: number; equivocates: boolean }[];
}

interface Setting {
  readonly n: number | undefined;
  readonly seed: number | string;
  readonly network: Network | undefined;
  readonly traitors: readonly Protocol[];
}

export function planAdversary(adversary: Adversary, run: Setting): AdversaryPlan {
  const keys = ['loss', 'crashes', 'cuts', 'partitions', 'byzantine', 'seed'];
  refuseUnknownKeys('The adversary', adversary, keys);
  const { loss = 0, seed = run.seed } = adversary;
  if (typeof loss !== 'number' || !(loss >= 0 && loss <= 1)) {
    throw new TypeError(`adversary.loss must be a chance from 0 to 1, not ${loss}.`);
  }
  const ranks = (place: string, given: readonly number[]): number[] => {
    const seen = new Set<number>();
    for (const rank of listAt(place, given)) {
      if (!(Number.isInteger(rank) && rank >= 0 && rank < (run.n ?? Infinity))) {
        throw new TypeError(`${place} names node ${rank}, but ranks run from 0 to n-1.`);
      }
      if (seen.has(rank)) throw new TypeError(`${place} names node ${rank} twice. Name it once.`);
      seen.add(rank);
    }
    return [...seen];
  };

  const crashes = each(
    'crashes',
    adversary.crashes,
    ['node', 'round', 'reaches'],
    (crash, place) => {
      requireCount(`${place}.round`, crash.round ?? NaN);
      return { ...crash, reaches: ranks(`${place}.reaches`, crash.reaches ?? []) };
    },
  );
  const cuts = each('cuts', adversary.cuts, ['link', 'rounds'], (cut, place) => {
    const [u, v, ...more] = ranks(`${place}.link`, cut.link);
    if (v === undefined || more.length > 0 || (run.network && !hasLink(run.network, u, v))) {
      throw new TypeError(`${place}.link must be the two ends of a link, not [${cut.link}].`);
    }
    return { link: [u, v] as const, rounds: roundsOf(cut, place) };
  });
  const partitions = each(
    'partitions',
    adversary.partitions,
    ['groups', 'rounds'],
    (split, place) => {
      const where = `${place}.groups`;
      const groups = listAt(where, split.groups).map((group, at) =>
        ranks(`${where}[${at}]`, group),
      );
      ranks(where, groups.flat());
      return { groups, rounds: roundsOf(split, place) };
    },
  );
  const traitorKeys = ['node', 'protocol', 'equivocates'];
  const byzantine = each('byzantine', adversary.byzantine, traitorKeys, (traitor, place) => {
    const { node, protocol, equivocates = false } = traitor;
    if (!protocol?.machine) throw new TypeError(`${place}.protocol must come from defineProtocol.`);
    if (equivocates && run.network) {
      throw new TypeError(`A network has no broadcasts to forge. Remove ${place}.equivocates.`);
    }
    return { node, protocol: run.traitors.indexOf(protocol), equivocates };
  });
  for (const [key, faulty] of Object.entries({ crashes, byzantine })) {
    ranks(
      `adversary.${key}`,
      faulty.map(({ node }) => node),
    );
  }
  return { seed, loss, crashes, cuts, partitions, byzantine };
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
    throw new TypeError(`${place}.rounds must be [first, last], counted from 1, not [${rounds}].`);
  }
  return [first, Math.min(last, Number.MAX_SAFE_INTEGER)];
}
