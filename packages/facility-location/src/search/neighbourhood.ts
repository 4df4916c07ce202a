import { type Model, rowOfClient, siteMarks } from '../model.js';
import { Descent } from './descent.js';
import { Lists } from './lists.js';
import { Service } from './service.js';
import { inBatches, type Work } from './work.js';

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
  return new Descent(new Service(lists, 2 * ceiling || 1));
}

export function* openAll({ service }: Descent, sites: ArrayLike<number>): Work {
  yield* inBatches(sites.length, 64, (start, end) => {
    for (let at = start; at < end; at++) if (!service.isOpen[sites[at]]) service.toggle(sites[at]);
  });
  service.journal.length = 0;
}

/** Opens or closes sites until exactly `wanted` are open, nearly in the order that greedy would. */
export function* reachCount(descent: Descent, wanted: number): Work {
  const { service } = descent;
  const gainOf = (site: number): number => {
    if (service.isOpen[site]) return descent.dropGain(site);
    descent.score(site);
    return descent.addGain;
  };
  const gains = new Float64Array(service.isOpen.length);
  while (service.open.length !== wanted) {
    const excess = service.open.length - wanted;
    const pool = service.lists.candidates.filter(
      (site) => service.isOpen[site] === (excess > 0 ? 1 : 0),
    );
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
      service.toggle(pool[at]);
      if (++taken % 64 === 0) yield;
    }
  }
  service.journal.length = 0;
}
