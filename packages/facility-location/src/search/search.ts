import type { Best } from '../best.js';
import type { Model } from '../model.js';
import type { Descent } from './descent.js';
import type { Start } from './prover.js';

/** What the parts of the refinement share. */
export interface Search {
  readonly model: Model;
  readonly best: Best;
  readonly start: Start;
  readonly random: () => number;
  isDone(): boolean;
  /** The share of the allowance that is spent. */
  share: number;
}

/** Offers local search's plan, if it has the right number of sites. */
export function offer({ model, best }: Search, { service }: Descent): void {
  if (model.sitesWanted && service.open.length !== model.sitesWanted) return;
  best.offerSolution(service.open, service.exactCost());
}
