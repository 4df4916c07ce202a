// A question as plain data. Rules and objectives write it, and every method, bound and formulation
// reads it, so none of them has to know which rules and which objective it came from.
import type { Problem } from '@roundtable/metrics';
import type { Multipliers, RuleSummary } from './answer.js';
import type { Style } from './objectives/style.js';
import type { SiteLimits } from './site-limits.js';
import type { Objective, ServiceLevel, Terms } from './terms.js';

/** The clients and sites of a problem. With private rows there are no distances. */
export type Places = Pick<Problem, 'clients' | 'sites'> &
  Partial<Pick<Problem, 'distances' | 'suppliers' | 'unit'>>;

export interface Costs {
  /** By site: what it costs in the result. */
  readonly openingCosts: Float64Array;
  /** By site, for the search: 0 if it is kept, as its cost is sunk, and Infinity if it must not open. */
  readonly costs: Float64Array;
  readonly kept: readonly number[];
  readonly sunkCost: number;
  /** K, or 0 if any number of sites will do. */
  readonly sitesWanted: number;
  /** Which sets of sites are permitted, where K alone does not say so. */
  readonly limits?: SiteLimits | undefined;
  /** By client. */
  readonly demands: Float64Array;
  /** By client: what it pays for each unit of distance. */
  readonly weights: Float64Array;
  /** Whether the clients' distances are summed, are free within reach, or only the longest counts. */
  readonly travel: 'summed' | 'free' | 'longest';
  readonly maxDistance: number;
  /** By client: its own limit, of which `maxDistance` is the greatest. */
  readonly reaches?: Float64Array | undefined;
  readonly tariff?: Tariff | undefined;
  readonly service?: readonly Service[] | undefined;
  /** A client is served only with so many open sites in its reach. Absent where one will do. */
  readonly coverTimes?: number | undefined;
  /** By client: what it costs to leave it unserved. Without them, all must be served. */
  readonly penalties?: Float64Array | undefined;
  readonly capacity?: Capacity | undefined;
}

export interface Capacity {
  /** By site. Infinity where there is no limit. */
  readonly limits: Float64Array;
  /** By client. */
  readonly loads: Float64Array;
  readonly totalLoad: number;
  readonly isSplit: boolean;
  /** By site: the least load that it takes if it is open. */
  readonly floors?: Float64Array | undefined;
}

/** A unit of demand pays `rate` for each unit of distance, and what its site charges. */
export interface Tariff {
  readonly rate: number;
  /** By site. */
  readonly handling?: Float64Array | undefined;
  readonly inbound?: Float64Array | undefined;
}

/** No more demand than `spare` is served from beyond `within`. Both leave room for rounding. */
export interface Service {
  readonly stated: ServiceLevel;
  readonly within: number;
  readonly spare: number;
}

/** What a rule needs of a solve to say how the plan stands to it. */
export interface Outcome {
  readonly open: Int32Array;
  /** By site: what its clients take. */
  readonly taken: Float64Array;
  /** The demand that is served from beyond a distance. */
  beyond(distance: number): number;
  /** In units of the quantity minimised. */
  readonly multipliers: Multipliers;
}

/** Gives " One more would save about 12." for `('One more', 12)`, or nothing. */
export type Worth = (easing: string, saving: number | undefined) => string;

/** A constraint or a charge that some terms put on the problem. */
export interface Rule {
  /** What it changes, given what the rules before it made. A host applies it to its own rows alone. */
  apply(costs: Costs, terms: Terms, places: Places): Partial<Costs> | undefined;
  /** Throws if the terms contradict it, once every rule is applied to the whole problem. */
  check?(costs: Costs, terms: Terms, places: Places): void;
  /** The flag that puts it in force here, if one does. */
  flagIn?(terms: Terms, places: Places): string | undefined;
  /** The objectives that it serves, by default all, and the rules with which it is refused. */
  readonly objectives?: readonly Objective[];
  readonly excludes?: readonly Rule[];
  summarise?(costs: Costs, terms: Terms, outcome: Outcome): RuleSummary[];
  /** A sentence for one of its own summaries. `worth` writes a saving, if there is one to speak of. */
  word?(summary: RuleSummary, style: Style, worth: Worth): string | undefined;
}

/** The same question with one cost for all sites that may open, and these weights. */
export function repriced(given: Costs, siteCost: number, weights: Float64Array): Partial<Costs> {
  const costs = given.costs.map((cost) => (cost < Infinity ? siteCost : Infinity));
  for (const site of given.kept) costs[site] = 0;
  const openingCosts = costs.map(() => siteCost);
  return { costs, openingCosts, sunkCost: siteCost * given.kept.length, weights };
}

/** The opening costs that the protocol runs with. */
export function surcharged({ costs, kept }: Costs, surcharge: number): Float64Array {
  const raised = costs.map((cost) => cost + surcharge);
  for (const site of kept) raised[site] = 0;
  return raised;
}
