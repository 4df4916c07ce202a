// Prices held to every position: a patch at a time, halved only where it could be overloaded.
import { CellBids } from '../bounds/cell-bids.js';
import type { Work } from '../work.js';
import type { Field } from './field.js';
import { PatchLoad } from './patch-load.js';
import { firstPatches } from './patches.js';
import type { Vector } from './surface.js';

/** An overload need be known only to within this share of itself. */
const OVERLOAD_ERROR = 0.5;
/** The share of the tolerance that is left above every load, so that `verify` can see it hold. */
const HEADROOM = 0.3;
/** Making a patch costs about as much as looking at so many cells of bids. */
const EFFORT_PER_PATCH = 60;
const EFFORT_PER_PAUSE = 100_000;
/** Loads can be level over a whole region. After so many patches, in all and for each site, it gives up. */
const MOST_PATCHES = { base: 60_000, perSite: 10_000 };
/** Two sound formulas for a distance may differ by this share, and the bound holds for both. */
const DISTANCE_ERROR = 2e-12;

export interface Proof {
  /** By client. */
  readonly prices: Float64Array;
  /** No position has a higher load under these prices. */
  readonly load: number;
  /** No plan costs less, wherever its sites stand. */
  readonly bound: number;
}

/** An overloaded position. */
export interface Peak {
  readonly vector: Vector;
  /** The client at which it lies, or -1. */
  readonly client: number;
  readonly load: number;
  /** About how far from it the load stays as high, between vectors. */
  readonly width: number;
}

export interface Survey {
  /** Absent if the tolerance was too fine to reach. */
  readonly proof?: Proof;
  readonly peaks: Peak[];
  readonly effort: number;
}

/**
 * Finds where `wanted` loads a position above `budget`, and what those prices prove, whole or cut
 * down to the budget. Loads come out too high by about `tolerance`. About `sites` will open.
 */
export function* survey(
  field: Field,
  wanted: Float64Array,
  { budget, tolerance, sites }: { budget: number; tolerance: number; sites: number },
): Work<Survey> {
  const prices = wanted.map((price, client) =>
    Math.max(0, Math.min(price, field.ceilings[client])),
  );
  const bids = new CellBids(field.model, prices);
  const measured = new PatchLoad(field.surface, bids, prices);
  const allowed = budget + tolerance;
  const peaks: Peak[] = [];
  const doubts = firstPatches(field).map((patch) => ({ patch, from: 0, to: 1 }));
  let highest = 0;
  let patches = 0;
  let pauseAt = EFFORT_PER_PAUSE;
  const effort = (): number => measured.effort + EFFORT_PER_PATCH * patches;

  for (let doubt = doubts.pop(); doubt; doubt = doubts.pop()) {
    if (++patches > MOST_PATCHES.base + MOST_PATCHES.perSite * sites) {
      return { peaks, effort: effort() };
    }
    if (effort() > pauseAt) {
      pauseAt += EFFORT_PER_PAUSE;
      yield;
    }
    const { patch, from, to } = doubt;
    measured.measure(patch, from, to);
    const { most, slack, found, top } = measured;
    const isKnown =
      most <= allowed ||
      slack <= tolerance / 2 ||
      most - found <= Math.max(tolerance, OVERLOAD_ERROR * (found - budget));
    const halves = isKnown ? [] : patch.halves();
    for (const half of halves) doubts.push({ patch: half, from: to, to: top });
    if (halves.length > 0) continue;

    highest = Math.max(highest, most);
    if (most <= allowed) continue;
    // If each bid gives up this share of the most that it gains here, the load falls by that share.
    const share = 1 - allowed / most;
    for (let entry = to; entry < top; entry++) {
      bids.askCut(measured.listed[entry], share, measured.nearest[entry]);
    }
    const ofOverload =
      Math.sqrt(Math.max(0, found - budget) * found) / (measured.weight || Infinity);
    const width = Math.max(2 * patch.radius, ofOverload / field.surface.scale);
    peaks.push({ vector: patch.centre, client: measured.spike, load: found, width });
  }

  const headroom = HEADROOM * tolerance;
  const whole = proofFrom(field, prices, highest + headroom);
  const cut = proofFrom(field, bids.cutPrices(), Math.min(highest, allowed) + headroom);
  return { proof: cut.bound > whole.bound ? cut : whole, peaks, effort: effort() };
}

/**
 * The Lagrangian bound where no free site has more than `load`, and no price loads a kept one. With
 * K, each free site is charged that load. Without, any number could open, so the prices are scaled
 * until none pays for itself: a load falls at least in proportion to them.
 */
export function proofFrom(field: Field, given: Float64Array, load: number): Proof {
  const { openingCost, kept, freeCount } = field;
  const error = 2 * (given.length + kept.length + 8) * Number.EPSILON + DISTANCE_ERROR;
  const givenSum = given.reduce((sum, price) => sum + price, 0);
  const most = load * (1 + error) + 8 * Number.EPSILON * givenSum;
  const factor = freeCount === undefined && most > openingCost ? openingCost / most : 1;
  const sites = kept.length + (freeCount ?? 0);
  const earned = factor * givenSum + sites * openingCost;
  const charged = (freeCount ?? 0) * most;
  // Whatever the prices, some site opens.
  const least = Math.max(1, sites) * openingCost * (1 - error);
  const bound = earned - charged - error * (earned + charged);
  return {
    prices: given.map((price) => factor * price),
    load: factor * most,
    bound: Math.max(least, bound),
  };
}
