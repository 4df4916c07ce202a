import type { Best } from '../best.js';
import type { Model } from '../model.js';
import type { Descent } from './descent.js';
import type { Start } from './prover.js';

/** The best so far, as the search reads and improves it. */
export type Incumbent = Readonly<
  Pick<Best, 'open' | 'cost' | 'gap' | 'offerSolution' | 'offerPrices'>
>;

/** What the parts of the refinement share. */
export interface Search {
  readonly model: Model;
  readonly best: Incumbent;
  readonly start: Start;
  readonly random: () => number;
  isDone(): boolean;
  /** Told what share of its allowance the search has spent. */
  onSpent(share: number): void;
}

/** Offers local search's plan, if it has the right number of sites. */
export function offer({ model, best }: Search, { service }: Descent): void {
  if (model.sitesWanted && service.open.length !== model.sitesWanted) return;
  best.offerSolution(service.open, service.exactCost());
}
