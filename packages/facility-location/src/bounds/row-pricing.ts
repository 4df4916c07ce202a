// Prices held to every site where few clients have one, by listing all sites in reach of those.
import { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';
import type { Best } from '../model/search.js';
import { inBatches, type Work } from '../work.js';
import { byClient, feasiblePrices, loadsOf } from './cuts.js';

/** Finding and writing an entry costs about as much as reading this many. */
const EFFORT_PER_LISTED = 12;

/** Evaluates and cuts prices, which go by client. Travel must be free. */
export class RowPricing {
  effort = 0;
  /** For each client that was cut, the site in its reach that was the most overloaded. */
  private readonly culprits = new Set<number>();

  constructor(
    private readonly model: Model,
    private readonly budgets: Float64Array,
  ) {}

  *offer(wanted: Float64Array, best: Pick<Best, 'offerPrices'>): Work {
    const clients = this.model.clients.filter((client) => wanted[client] > 0);
    const lists = new Lists({ ...this.model, clients }, this.model.sites.toSorted());
    yield* inBatches(clients.length, 64, (start, end) => {
      for (let at = start; at < end; at++) lists.fill(at, Infinity);
    });
    this.effort += EFFORT_PER_LISTED * lists.size;
    const prices = Float64Array.from(clients, (client) => wanted[client]);
    const loads = loadsOf(lists, prices);
    this.noteCulprits(lists, loads);
    best.offerPrices(byClient(lists.model, prices), loads);
    const cut = feasiblePrices(lists, prices, this.budgets);
    best.offerPrices(byClient(lists.model, cut), loadsOf(lists, cut));
  }

  newcomers(_count: number, isNew: (site: number) => boolean): Int32Array {
    return Int32Array.from(this.culprits).filter(isNew);
  }

  private noteCulprits({ start, end, sites }: Lists, loads: Float64Array): void {
    const excess = loads.map((load, site) => load - this.budgets[site]);
    for (let at = 0; at < start.length; at++) {
      let worst = sites[start[at]];
      for (let entry = start[at]; entry < end[at]; entry++) {
        if (excess[sites[entry]] > excess[worst]) worst = sites[entry];
      }
      if (end[at] > start[at] && excess[worst] > 0) this.culprits.add(worst);
    }
  }
}
