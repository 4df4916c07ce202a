// Annealing moves a few clients at a time. Where sites are full to the last unit, a better plan may
// differ in the clients of several sites at once, and branch and bound on those alone finds it.
import type { Work } from '../work.js';
import type { Arcs, Part } from './arcs.js';
import { completeBins } from './bin-completion.js';
import type { Whole } from './whole-assignment.js';

/** The clients in a group: at first, and the factors after one that was finished or given up. */
const SIZE = { first: 16, finished: 1.02, givenUp: 0.9 };
/** A group grows by one of a client's so many cheapest other sites. */
const NEAR = 6;
/** A saving below this share of the cost may be rounding. */
const LEAST_GAIN = 1e-10;

/** Deals out again the clients of one group of neighbouring sites after another. */
export function* regroup(
  arcs: Arcs,
  whole: Whole,
  rents: Float64Array,
  random: () => number,
  goesOn: () => boolean,
): Work<Whole> {
  const parts = [...whole.parts];
  const costOf = (some: readonly Part[], open: Iterable<number>): number =>
    some.reduce((sum, { cost }) => sum + cost, arcs.openingCost(open));
  for (let size = SIZE.first; goesOn(); ) {
    const group = groupAround(arcs, parts, size, random);
    const open = Int32Array.from(group).filter((site) => site >= 0);
    const members = parts.filter(({ site }) => group.has(site));
    const offer = (better: readonly Part[]): number => {
      for (const part of better) parts[part.at] = part;
      return costOf(better, open) * (1 - LEAST_GAIN);
    };
    const clients = members.map(({ at }) => at);
    const branching = completeBins(arcs, { open, rents }, offer(members), offer, clients);
    // A group is given up when the branch and bound first pauses.
    const isFinished = branching.next().done;
    if (isFinished && members.length === parts.length) break;
    size *= isFinished ? SIZE.finished : SIZE.givenUp;
    yield;
  }
  return { open: whole.open, cost: costOf(parts, whole.open), parts };
}

/** Sites with about `size` clients. Each is among the cheapest for a client of those before it. */
function groupAround(
  arcs: Arcs,
  parts: readonly Part[],
  size: number,
  random: () => number,
): Set<number> {
  const { start, end, sites } = arcs.lists;
  const used = new Set(parts.map(({ site }) => site));
  const group = new Set([parts[Math.floor(random() * parts.length)].site]);
  for (;;) {
    const members = parts.filter(({ site }) => group.has(site));
    arcs.effort += 10 * parts.length;
    if (group.size > 1 && members.length >= size) return group;
    const { at } = members[Math.floor(random() * members.length)];
    const others = sites
      .subarray(start[at], end[at])
      .filter((site) => used.has(site) && !group.has(site));
    if (others.length === 0) return group;
    group.add(others[Math.floor(random() ** 3 * Math.min(others.length, NEAR))]);
  }
}
