import { Lists } from '../model/lists.js';
import { type Model, rowOfClient, siteMarks } from '../model/model.js';
import type { Best } from '../model/search.js';
import { inBatches, type Work } from '../work.js';
import { Descent } from './descent.js';
import { WorkingPlan } from './working-plan.js';

/**
 * Sets up local search among `candidates`, with nothing open yet. Each client lists them as far as
 * its `depth`-th nearest site of `reference`, and no dearer than `ceiling`, which no good plan exceeds.
 */
export function* searchAround(
  model: Model,
  candidates: Int32Array,
  reference: Int32Array,
  depth: number,
  ceiling: number,
): Work<Descent> {
  const lists = new Lists(model, candidates);
  const marks = siteMarks(model, reference);
  yield* inBatches(model.clients.length, 256, (start, end) => {
    for (let at = start; at < end; at++) {
      const client = model.clients[at];
      const distance = rowOfClient(model, client).kthDistance(marks, depth);
      lists.fill(at, Math.min(distance, (1.01 * ceiling) / model.weights[client]));
    }
  });
  return new Descent(new WorkingPlan(lists, 2 * ceiling || 1));
}

export function* openAll({ plan }: Descent, sites: ArrayLike<number>): Work {
  yield* inBatches(sites.length, 64, (start, end) => {
    for (let at = start; at < end; at++) if (!plan.isOpen[sites[at]]) plan.toggle(sites[at]);
  });
  plan.journal.length = 0;
}

/** Opens or closes sites until exactly `wanted` are open, nearly in the order that greedy would. */
export function* reachCount(descent: Descent, wanted: number): Work {
  const { plan } = descent;
  const gainOf = (site: number): number => {
    if (plan.isOpen[site]) return descent.dropGain(site);
    descent.score(site);
    return descent.addGain;
  };
  const gains = new Float64Array(plan.isOpen.length);
  while (plan.open.length !== wanted) {
    const excess = plan.open.length - wanted;
    const pool = plan.lists.candidates.filter((site) => plan.isOpen[site] === (excess > 0 ? 1 : 0));
    yield* inBatches(pool.length, 64, (start, end) => {
      for (const site of pool.subarray(start, end)) gains[site] = gainOf(site);
    });
    pool.sort((a, b) => gains[b] - gains[a] || a - b);
    // Gains only fall as others are taken, so a site that still beats the cut-off is a fair choice.
    const batch = Math.ceil(Math.abs(excess) / 2);
    const cutOff = gains[pool[Math.min(pool.length - 1, 4 * (batch - 1))]];
    for (
      let at = 0, taken = 0;
      taken < batch && at < pool.length && gains[pool[at]] >= cutOff;
      at++
    ) {
      if (at > 0 && !(gainOf(pool[at]) >= cutOff)) continue;
      plan.toggle(pool[at]);
      if (++taken % 64 === 0) yield;
    }
  }
  plan.journal.length = 0;
}

export function offer(best: Best, { plan }: Descent): void {
  best.offerSites(plan.open, plan.exactCost());
}
