// Faults at random, where there are too many to try them all. Even chances would hardly ever give
// the patterns that break protocols, so those get more.
import type { Branch, Opening } from './openings.js';
import type { Fault } from './schedules.js';

/** How often a draw follows its pattern. The rest keep every fault possible. */
const BIAS = 0.6;

/** In rounds: a message and its answer. */
const NEAR = 2;

export type Random = () => number;

export function anyOf<Item>(items: readonly Item[], random: Random): Item {
  return items.length === 1 ? items[0] : items[Math.floor(random() * items.length)];
}

/** One more fault for a branch. */
export function randomFault({ schedule, openings }: Branch, random: Random): Fault {
  const last = schedule.at(-1);
  // By kind first, since a run has many more messages than nodes.
  const kind = anyOf([...new Set(openings.map((opening) => opening.kind))], random);
  const ofKind = openings.filter((opening) => opening.kind === kind);
  if (kind === 'crash') return randomCrash(ofKind, last, random);

  // A restart does harm when the node has told others what it then forgets.
  const telling = mostly(ofKind, ({ recipients }) => recipients.length > 0, random);
  // Faults work together when one comes before the protocol has got over the other.
  const since = (last ?? telling[0]).round;
  const soon = mostly(telling, ({ round }) => round <= since + NEAR, random);
  const { recipients, longest, ...place } = anyOf(soon, random);
  const reaches = random() < BIAS ? recipients : someOf(recipients, random);
  const durations = Array.from({ length: longest }, (_, at) => at + 1);
  const duration =
    anyOf(
      mostly(durations, (rounds) => rounds === 1, random),
      random,
    ) ?? 0;
  return { ...place, reaches, duration };
}

/** The items that fit a pattern, or now and then all of them. */
function mostly<Item>(
  items: readonly Item[],
  fits: (item: Item) => boolean,
  random: Random,
): readonly Item[] {
  const fitting = items.filter(fits);
  return fitting.length > 0 && random() < BIAS ? fitting : items;
}

/** Agreement breaks by a chain from round 1 on, in which each crash tells only the next to crash. */
function randomCrash(openings: readonly Opening[], last: Fault | undefined, random: Random): Fault {
  const continuesChain = ({ node, round }: Opening): boolean =>
    last ? round === last.round + 1 && last.reaches.includes(node) : round === 1;
  const { node, round, recipients } = anyOf(mostly(openings, continuesChain, random), random);
  const isChain = recipients.length > 0 && random() < BIAS;
  const reaches = isChain ? [anyOf(recipients, random)] : someOf(recipients, random);
  return { kind: 'crash', node, round, reaches, duration: 0 };
}

function someOf(ranks: readonly number[], random: Random): number[] {
  const share = random();
  return ranks.filter(() => random() < share);
}
