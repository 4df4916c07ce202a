// Which sites to try next, judged from the flow to the present ones.
import { Permits } from '../model/limits.js';
import { sumOver } from '../question/site-limits.js';
import { sufficient, usable } from '../question/tolerance.js';
import type { Work } from '../work.js';
import type { Arcs, Part } from './arcs.js';
import { MinCostFlow } from './flow.js';
import { Knapsack } from './knapsack.js';

/** Sites with their cheapest way to share the clients. */
export interface Flow {
  readonly open: Int32Array;
  /** With a fine for what must be served and is not. */
  readonly cost: number;
  /** The load that must be served and is not, and that which sites lack of their least loads. */
  readonly shortfall: number;
  readonly parts: readonly Part[];
  readonly rents: Float64Array;
}

/** Opens a site, closes one, or both. The cost changes by at least `change`. */
export interface Move {
  readonly opens: number;
  readonly closes: number;
  readonly change: number;
  /** A guess of the new site's rent. */
  readonly rent: number;
}

/** With more sites than this, paths from a guess of the rents are longer than those from none. */
const MOST_FOR_GUESS = 150;
/** A site is paired with those it shares clients with, and with this many that are cheap to close. */
const WEAKEST = 8;

/** Nothing if the cost is at least `cutoff`. */
export function* flowTo(
  arcs: Arcs,
  open: Int32Array,
  rents?: Float64Array,
  cutoff = Infinity,
): Work<Flow | undefined> {
  const flow = new MinCostFlow(arcs, open, open.length > MOST_FOR_GUESS ? undefined : rents);
  if (!(yield* flow.solve(cutoff))) return undefined;
  const parts = flow.parts();
  const cost = parts.reduce((sum, part) => sum + part.share * part.cost, arcs.openingCost(open));
  const missed = arcs.model.penalties ? [] : parts.filter(({ site }) => site < 0);
  const unserved = missed.reduce((sum, { at, share }) => sum + share * (arcs.loads[at] || 1), 0);
  const shortfall = unserved + lackOf(arcs, open, parts);
  return cost < cutoff ? { open, cost, shortfall, parts, rents: flow.rents() } : undefined;
}

function lackOf({ model, loads }: Arcs, open: Int32Array, parts: readonly Part[]): number {
  const { floors } = model.capacity;
  if (!floors) return 0;
  const taken = new Float64Array(floors.length);
  for (const { at, site, share } of parts) if (site >= 0) taken[site] += share * loads[at];
  return open.reduce((sum, site) => sum + Math.max(0, sufficient(floors[site]) - taken[site]), 0);
}

export function moved(open: Int32Array, { opens, closes }: Move): Int32Array {
  return Int32Array.from([...open, opens].filter((site) => site >= 0 && site !== closes)).sort();
}

/** Each client's two cheapest ways with rent included, and the site of the first. */
export function cheapestTwo(
  arcs: Arcs,
  { open, rents }: Flow,
): { first: Float64Array; second: Float64Array; owner: Int32Array } {
  const { columns, loads, largest } = arcs;
  const first = loads.map((_, at) => arcs.unservedCost(at));
  const second = first.slice();
  const owner = new Int32Array(loads.length).fill(-1);
  for (const site of open) {
    for (let entry = columns.start[site]; entry < columns.start[site + 1]; entry++) {
      const at = columns.clients[entry];
      const price = columns.costs[entry] + rents[site] * loads[at];
      if (price >= second[at] || loads[at] > largest[site]) continue;
      second[at] = Math.max(price, first[at]);
      if (price >= first[at]) continue;
      first[at] = price;
      owner[at] = site;
    }
  }
  return { first, second, owner };
}

/**
 * The moves among `pool` that might change the cost by less than `most`, most promising first. With
 * the other rents held fixed, duality bounds each change from below.
 */
export function* movesFrom(arcs: Arcs, flow: Flow, pool: Int32Array, most: number): Work<Move[]> {
  const { columns, loads, largest, model } = arcs;
  const { limits, floors, totalLoad } = model.capacity;
  const { first, second, owner } = cheapestTwo(arcs, flow);
  const loss = new Float64Array(limits.length);
  for (const site of flow.open) {
    const rent = flow.rents[site];
    loss[site] = rent * (rent > 0 ? limits[site] : (floors?.[site] ?? 0)) - model.costs[site];
  }
  for (let at = 0; at < loads.length; at++) {
    if (owner[at] >= 0) loss[owner[at]] += second[at] - first[at];
  }
  const isOpen = new Set(flow.open);
  const isKept = new Set(model.kept);
  const closable = flow.open.filter((site) => !isKept.has(site)).sort((a, b) => loss[a] - loss[b]);
  const roomOf = (site: number): number => (site < 0 ? 0 : Math.min(limits[site], totalLoad));
  const spare = flow.open.reduce((sum, site) => sum + usable(roomOf(site)), -totalLoad);
  const moves: Move[] = [];
  const permits = model.limits && new Permits(model.limits, flow.open);
  const floorOf = (site: number): number => floors?.[site] ?? 0;
  const uncommitted = floors ? usable(totalLoad) - sumOver(flow.open, floors) : 0;
  const holds = (opens: number, closes: number): boolean =>
    (model.penalties !== undefined || roomOf(closes) - roomOf(opens) <= Math.max(0, spare)) &&
    floorOf(opens) - floorOf(closes) <= Math.max(0, uncommitted) &&
    (permits?.allows(opens, closes) ?? true);

  for (const closes of model.sitesWanted ? [] : closable) {
    if (holds(-1, closes)) moves.push({ opens: -1, closes, change: loss[closes], rent: 0 });
  }
  const knapsack = new Knapsack(loads.length);
  for (const opens of pool.filter((site) => !isOpen.has(site))) {
    const near: number[] = [];
    const rivals = new Set<number>();
    for (let entry = columns.start[opens]; entry < columns.start[opens + 1]; entry++) {
      const at = columns.clients[entry];
      if (columns.costs[entry] >= second[at] || loads[at] > largest[opens]) continue;
      near.push(entry);
      if (owner[at] >= 0 && !isKept.has(owner[at])) rivals.add(owner[at]);
    }
    const moveFor = (closes: number): Move => {
      let bids = 0;
      for (const entry of near) {
        const at = columns.clients[entry];
        const gain = (owner[at] === closes ? second[at] : first[at]) - columns.costs[entry];
        if (gain > 0) knapsack.put(bids++, at, gain, loads[at]);
      }
      arcs.effort += near.length + 6 * bids + 30;
      let load = knapsack.solve(0, bids, limits[opens]);
      if (floors && knapsack.sizeOf(0, bids) < floors[opens]) {
        for (let entry = columns.start[opens]; entry < columns.start[opens + 1]; entry++) {
          const at = columns.clients[entry];
          const gain = (owner[at] === closes ? second[at] : first[at]) - columns.costs[entry];
          if (gain <= 0 && loads[at] > 0) knapsack.put(bids++, at, gain, loads[at]);
        }
        arcs.effort += 6 * bids;
        load = knapsack.fill(0, bids, floors[opens]);
      }
      const change = model.costs[opens] - load;
      return { opens, closes, change: change + (loss[closes] ?? 0), rent: knapsack.rent };
    };
    const add = moveFor(-1);
    if (!model.sitesWanted && holds(opens, -1)) moves.push(add);
    for (const closes of rivals) if (holds(opens, closes)) moves.push(moveFor(closes));
    const others = closable.filter((site) => !rivals.has(site) && holds(opens, site));
    for (const closes of others.subarray(0, WEAKEST)) {
      moves.push({ ...add, closes, change: add.change + loss[closes] });
    }
    arcs.effort += columns.start[opens + 1] - columns.start[opens] + 4 * closable.length;
    yield;
  }
  return moves.filter(({ change }) => change < most).sort((a, b) => a.change - b.change);
}

/**
 * Moves each site of `open`, in place, to the closed one that serves its own clients most cheaply.
 * `surcharge` prices a site for a load. Returns whether any moved.
 */
export function relocate(
  arcs: Arcs,
  open: Int32Array,
  partsAt: (slot: number) => readonly Pick<Part, 'at' | 'share'>[],
  surcharge: (site: number, load: number, slot: number) => number,
): boolean {
  const { lists, loads, model } = arcs;
  const { start, end, sites, costs } = lists;
  const isOpen = new Set(open);
  const isKept = new Set(model.kept);
  const sums = new Float64Array(model.costs.length);
  const counts = new Int32Array(model.costs.length);
  const permits = model.limits && new Permits(model.limits, open);
  let hasMoved = false;
  for (const [slot, from] of open.entries()) {
    const parts = partsAt(slot);
    if (parts.length === 0 || isKept.has(from)) continue;
    const choices = sites.subarray(start[parts[0].at], end[parts[0].at]);
    for (const site of choices) sums[site] = counts[site] = 0;
    let load = 0;
    for (const { at, share } of parts) {
      load += share * loads[at];
      for (let entry = start[at]; entry < end[at]; entry++) {
        sums[sites[entry]] += share * costs[entry];
        counts[sites[entry]]++;
      }
      arcs.effort += end[at] - start[at] + 10;
    }
    const costAt = (site: number): number =>
      sums[site] + model.costs[site] + surcharge(site, load, slot);
    let least = costAt(from) * (1 - 1e-12);
    for (const site of choices) {
      const cost = counts[site] === parts.length && !isOpen.has(site) ? costAt(site) : Infinity;
      if (!(cost < least) || permits?.allows(site, from) === false) continue;
      least = cost;
      open[slot] = site;
    }
    permits?.move(open[slot], from);
    isOpen.delete(from);
    isOpen.add(open[slot]);
    hasMoved ||= open[slot] !== from;
  }
  return hasMoved;
}
