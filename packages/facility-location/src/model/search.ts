import type { Budget } from './budget.js';
import type { Incumbent } from './incumbent.js';
import type { Model } from './model.js';

/** The best so far, as a method reads and improves it. */
export type Best = Readonly<
  Pick<Incumbent, 'open' | 'cost' | 'gap' | 'offerSites' | 'offerPrices' | 'noteOpenings'>
>;

/** What the protocol leaves the search to start from. */
export interface Start {
  /** Its own plan, which with K may have another number of sites. */
  readonly open: Int32Array;
  /** w·α, by client. */
  readonly prices: Float64Array;
  /** By site. */
  readonly radii: Float64Array;
  readonly surcharge: number;
  /** The gap at which the search will end, where cells have set one. */
  readonly aim?: number | undefined;
  /** By site, from the relaxation of a coarser level. NaN where a site was not in its sample. */
  readonly openings?: Float64Array | undefined;
}

/** All that a method sees of a solve. */
export interface Search {
  readonly model: Model;
  readonly best: Best;
  readonly start: Start;
  readonly budget: Budget;
  readonly random: () => number;
  readonly isDone: () => boolean;
}

/** The same search, with some of its parts exchanged. */
export function varied(search: Search, changes: Partial<Search>): Search {
  const { model, best, start, budget, random, isDone } = search;
  return { model, best, start, budget, random, isDone, ...changes };
}
