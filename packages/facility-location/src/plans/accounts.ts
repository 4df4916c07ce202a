// A model as ledgers: those that sum to its cost, and those that a rule limits.
import { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';
import type { Multipliers } from '../question/answer.js';
import { sumOver } from '../question/site-limits.js';
import { inBatches, type Work } from '../work.js';
import { CoverLedger, type Ledger, SiteLedger, TravelLedger } from './ledgers.js';
import { searchAround } from './neighbourhood.js';

/** Lists reach this many sites of the reference away, and with no more `pairs` they have every site. */
const LISTS = { depth: 4, pairs: 100_000 };
/** A fine begins this far above its rule's multiplier, or else where breaking it is worth this share of a site. */
const FIRST_FINE = { overMultiplier: 1.2, ofSite: 0.3 };

/** A ledger that may exceed its limit for a while, at a fine for each unit. */
export interface Constraint {
  readonly ledger: Ledger;
  readonly most: number;
  fine: number;
}

export interface Accounts {
  readonly costs: readonly Ledger[];
  readonly constraints: readonly Constraint[];
  /** Where reach is a constraint and no cost: its ledger, which is among the constraints. */
  readonly reach: CoverLedger | undefined;
}

/** `reference` is a plan like those to come, and `ceiling` a cost that no good one exceeds. */
export function* accountsFor(
  model: Model,
  candidates: Int32Array,
  reference: Int32Array,
  ceiling: number,
  multipliers: Multipliers,
): Work<Accounts> {
  const { clients, weights, demands, penalties, hasGaps, coverTimes, service = [], limits } = model;
  const byList = (amounts: Float64Array): Float64Array =>
    Float64Array.from(clients, (client) => amounts[client]);
  const costs: Ledger[] = [new SiteLedger(model.costs)];
  const hasTravel = weights.some((weight) => weight > 0);
  if (hasTravel) {
    const isSmall = candidates.length * clients.length <= LISTS.pairs;
    const depth = isSmall ? reference.length + 1 : LISTS.depth;
    const free = { ...model, costs: model.costs.map(() => 0) };
    const { plan } = yield* searchAround(free, candidates, reference, depth, ceiling);
    costs.push(new TravelLedger(plan));
  } else if (penalties) {
    const lists = yield* listsWithin(model, candidates, Infinity);
    costs.push(new CoverLedger(lists, byList(penalties), coverTimes ?? 1, false));
  }

  const worthOfSite = ceiling > 0 && ceiling < Infinity ? ceiling / (reference.length || 1) : 1;
  /** `total` is what the whole reference would have, or be fined for if it covered nobody. */
  const firstFine = (multiplier = 0, total = 0): number =>
    FIRST_FINE.overMultiplier * multiplier ||
    (FIRST_FINE.ofSite * worthOfSite * (reference.length || 1)) / (total || 1);
  const constraints: Constraint[] = [];
  if (limits?.budget) {
    const { amount, costs: amounts } = limits.budget;
    const fine = firstFine(multipliers.budget, Math.max(amount, sumOver(reference, amounts)));
    constraints.push({ ledger: new SiteLedger(amounts), most: amount, fine });
  }
  for (const [level, { within, spare }] of service.entries()) {
    const lists = yield* listsWithin(model, candidates, within);
    const fine = firstFine(multipliers.service?.[level], sumOver(clients, demands));
    constraints.push({
      ledger: new CoverLedger(lists, byList(demands), 1, false),
      most: spare,
      fine,
    });
  }
  if (penalties || !hasGaps || (hasTravel && !coverTimes)) {
    return { costs, constraints, reach: undefined };
  }
  const lists = yield* listsWithin(model, candidates, Infinity);
  const reach = new CoverLedger(
    lists,
    Float64Array.from(clients, () => 1),
    coverTimes ?? 1,
    true,
  );
  constraints.push({ ledger: reach, most: 0, fine: worthOfSite });
  return { costs, constraints, reach };
}

function* listsWithin(model: Model, candidates: Int32Array, distance: number): Work<Lists> {
  const maxDistance = Math.min(model.maxDistance, distance);
  const weights = model.weights.map(() => 0);
  const lists = new Lists({ ...model, maxDistance, weights, penalties: undefined }, candidates);
  yield* inBatches(model.clients.length, 256, (start, end) => {
    for (let at = start; at < end; at++) lists.fill(at, Infinity);
  });
  return lists;
}
