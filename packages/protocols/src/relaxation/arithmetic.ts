// The Lagrangian relaxation of the assignment constraints is the saddle point of
//
//   Σ_j v_j + Σ_i y_i · (f_i − load_i),   load_i = Σ_j max(0, v_j − c_ij),
//
// over prices v and fractional openings y. Primal-dual hybrid gradient steps find it. Each function
// here is one client's or one site's part, for the nodes and for a solver that plays them all.
import type { Bids, Row } from '@roundtable/metrics';

/** After so many, the steps restart from their average, which damps their circling. */
export const ITERATIONS_PER_EPOCH = 32;
/** A list reaches this much further than its price, so that it seldom has to grow. */
export const HEADROOM = 1.3;
/** Openings below this are noise. */
export const SUPPORT = 1e-3;
/** Per open site, when sites are sampled: the first sample, and the most that a pricing adds. */
export const SAMPLE = { initial: 24, added: 12 };
/** Trades the pace of prices against that of openings. Their product is what stability limits. */
export const BALANCE = { initial: 0.15, least: 0.01, most: 2, lean: 0.3 };
/** A closed site moves as if it were this far open, so that it can still come into play. */
const OPENING_FLOOR = 0.02;
/** Sites this share of a client's scale beyond its price are counted as about to be reached. */
const MARGIN = 0.1;

/** Sites and what they cost a client, who has the entries from `from` up to `to`, cheapest first. */
export interface Offers {
  readonly sites: Int32Array;
  readonly costs: Float64Array;
}

/** The exact proximal step of a price, which rises until the openings that it pays for sum to 1. */
export function movedPrice(
  { sites, costs }: Offers,
  from: number,
  to: number,
  price: number,
  step: number,
  openings: Readonly<Float64Array>,
): number {
  let moved = price + step;
  for (let entry = from; entry < to && costs[entry] < moved; entry++) {
    moved -= step * openings[sites[entry]];
    if (moved < costs[entry]) return costs[entry];
  }
  return moved;
}

/** An opening follows its extrapolated load. It is clipped once the surcharge is known. */
export const openingDrift = (step: number, load: number, lastLoad: number, cost: number): number =>
  step * (2 * load - lastLoad - cost);

export const clipped = (opening: number): number => (opening < 0 ? 0 : Math.min(1, opening));

// Every step follows the local scale of costs and the number of terms that its variable meets, so a
// city and a hamlet converge at the same rate.

/** `typical` is the scale of a client whose price is still 0, as it is for one without demand. */
export const scaleOf = (price: number, nearest: number, isFree: boolean, typical: number): number =>
  Math.max(price - nearest, MARGIN * price, isFree ? typical : 0) || MARGIN * typical;

/** The dearest site that has a say in a client's step. */
export const outlookOf = (price: number, scale: number): number => price + MARGIN * scale;

export function priceStep(
  { sites, costs }: Offers,
  from: number,
  to: number,
  price: number,
  scale: number,
  openings: Readonly<Float64Array>,
): number {
  const outlook = outlookOf(price, scale);
  let mass = 0;
  for (let entry = from; entry < to && costs[entry] <= outlook; entry++) {
    mass += openings[sites[entry]] + OPENING_FLOOR;
  }
  return scale / Math.max(mass, 1);
}

/** `scales` is the sum over the clients in whose outlook the site lies. */
export const openingStep = (
  opening: number,
  scales: number,
  budget: number,
  typical: number,
): number => (opening + OPENING_FLOOR) / (Math.max(scales, MARGIN * budget) || typical);

/** Gives longer steps to whichever side had further to go: Σ change² / step over the last epoch. */
export function rebalanced(balance: number, priceTravel: number, openingTravel: number): number {
  if (!(priceTravel > 0)) return balance;
  // Unlike a power, a square root is the same in every JavaScript engine.
  const wanted = balance * Math.sqrt(Math.sqrt((BALANCE.lean * priceTravel) / openingTravel));
  return Math.min(BALANCE.most, 4 * balance, Math.max(BALANCE.least, wanted));
}

/** The share of its load that a site must shed. */
export const overloadOf = (load: number, budget: number): number =>
  load > budget ? 1 - budget / load : 0;

/** Of every `stretch` sites in a row, the most overloaded. Neighbours share clients, so it stands for them. */
export function worstOfStretches(
  sites: Int32Array,
  stretch: number,
  overloadAt: (site: number) => number,
): Int32Array {
  return Int32Array.from({ length: Math.ceil(sites.length / stretch) || 0 }, (_, at) =>
    sites
      .subarray(at * stretch, (at + 1) * stretch)
      .reduce((a, b) => (overloadAt(b) > overloadAt(a) ? b : a)),
  );
}

/** A price after the deepest cut that any of its sites asks for, so that one cut serves many. */
export function cutPrice(
  { sites, costs }: Offers,
  from: number,
  to: number,
  price: number,
  overloads: Readonly<Float64Array>,
): number {
  let cut = 0;
  for (let entry = from; entry < to && costs[entry] < price; entry++) {
    cut = Math.max(cut, overloads[sites[entry]] * (price - costs[entry]));
  }
  return price - cut;
}

/** Ever closer looks at a load, of which the last is exact. */
export const GRAINS: readonly number[] = [0.7, 0.4, 0.22, 0.11, 0.05, 0];

/** At least a site's load, from its row alone, and close enough to tell whether it is within budget. */
export function loadFrom(row: Row, bids: Bids, budget: number, grains = GRAINS): number {
  let load = 0;
  if (!row.loadAtMost) {
    const { count, ranks, distances } = row.within(bids.reaches, 0);
    for (let at = 0; at < count; at++) {
      load += Math.max(0, bids.prices[ranks[at]] - bids.weights[ranks[at]] * distances[at]);
    }
    return load;
  }
  for (const grain of grains) {
    ({ load } = row.loadAtMost(bids, 0, grain));
    if (load <= budget || (budget > 0 && load > budget * (1 + 2 * grain ** 2))) break;
  }
  return load;
}

/** Prices and weights go by rank. */
export function bidsOf(prices: Float64Array, weights: Float64Array): Bids {
  const reaches = prices.map((price, rank) => (price > 0 ? price / weights[rank] : Number.NaN));
  return { reaches, prices, weights };
}

/** Ciura's gaps, continued. Shell's sort moves both columns in place and suits short lists. */
const GAPS = [100894, 44842, 19930, 8858, 3937, 1750, 701, 301, 132, 57, 23, 10, 4, 1];

export function sortByCost({ sites, costs }: Offers, start: number, end: number): void {
  for (const gap of GAPS) {
    for (let next = start + gap; next < end; next++) {
      const cost = costs[next];
      const site = sites[next];
      let at = next;
      for (; at - gap >= start && costs[at - gap] > cost; at -= gap) {
        costs[at] = costs[at - gap];
        sites[at] = sites[at - gap];
      }
      costs[at] = cost;
      sites[at] = site;
    }
  }
}
