import { marksOn } from '@roundtable/metrics';
import { Incumbent } from './incumbent.js';
import { type Model, rowOfClient } from './model.js';
import { costOfSites } from './plan.js';
import { type Search, varied } from './search.js';

/** So many clients give the shape of a plan and its prices: per open site, and at least. */
const ENOUGH = { perSite: 200, least: 2000 };
/** A coarse search that saves less than this factor is not worth its time. */
const LEAST_FACTOR = 4;
/** A coarse plan is about this far from the best fine one anyway. */
const CLOSE_ENOUGH = 5e-4;

/** A search of fewer clients, each of which stands for those around it. */
export interface CoarseSearch extends Search {
  /** Shares each price out among the clients that it stands for. Both go by client. */
  finePrices(prices: Float64Array): Float64Array;
}

/** Only where few sites open among many points. Its plans and prices prove nothing, but start well. */
export function coarsened(search: Search, open: Int32Array): CoarseSearch | undefined {
  const { model: fine, start } = search;
  const wanted = Math.max(ENOUGH.least, ENOUGH.perSite * open.length);
  if (fine.distances.kind !== 'points' || fine.hasGaps || fine.penalties) return undefined;
  if (fine.clients.length < LEAST_FACTOR * wanted) return undefined;

  const clients = evenSample(fine, wanted);
  const { n, firstClient } = fine.space;
  const marks = marksOn(
    n,
    clients.map((client) => firstClient + client),
  );
  const standIns = new Int32Array(fine.weights.length);
  const [weights, prices] = [0, 1].map(() => new Float64Array(standIns.length));
  for (const client of fine.clients) {
    standIns[client] = (rowOfClient(fine, client).nearest(marks)?.rank ?? 0) - firstClient;
    weights[standIns[client]] += fine.weights[client];
    prices[standIns[client]] += start.prices[client];
  }
  const model = { ...fine, weights, clients: clients.filter((client) => weights[client] > 0) };
  if (model.clients.length === 0) return undefined;
  const best = new Incumbent(model);
  best.offerSites(open, costOfSites(model, open));
  return {
    ...varied(search, {
      model,
      best,
      budget: search.budget.part(),
      start: { ...start, prices },
      isDone: () => best.gap <= CLOSE_ENOUGH,
    }),
    finePrices: (coarse) =>
      fine.weights.map(
        (weight, client) =>
          weight && (weight * coarse[standIns[client]]) / weights[standIns[client]],
      ),
  };
}

/** About `count` clients along the index: half of them spaced by number, and half by weight. */
function evenSample({ clients, weights }: Model, count: number): Int32Array {
  const total = clients.reduce((sum, client) => sum + weights[client], 0);
  let due = 0.5;
  return clients.filter((client) => {
    due += (count / 2) * (1 / clients.length + weights[client] / total);
    if (!(due >= 1)) return false;
    due %= 1;
    return true;
  });
}
