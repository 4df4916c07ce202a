// Where only reach counts, most clients are covered in passing and have no price. The relaxation
// then works on the others, and takes up those that its openings miss.
import { SUPPORT, worstOfStretches } from '@roundtable/protocols/solver';
import { type Model, siteMarks } from '../model/model.js';

/** Clients for each open site: to begin with, at most to be added at a time, and too many. */
const PER_SITE = { first: 10, added: 6, crowded: 32 };
/** A client joins if it is covered less than this. */
const MISSED = 0.98;
/** It leaves if it is `covered` more, and pays at most this share of the mean. Neighbours take that over. */
const LEAVING = { usual: { price: 0, covered: 1.05 }, crowded: { price: 0.35, covered: 1.01 } };

/** The clients that have a price, or else an even sample. Like all lists here, in the model's order. */
export function firstHardClients(model: Model, prices: Float64Array, open: number): Int32Array {
  const priced = model.clients.filter((client) => prices[client] > 0);
  const stride = Math.ceil(model.clients.length / (PER_SITE.first * open));
  return priced.length > 0 ? priced : model.clients.filter((_, at) => at % stride === 0);
}

/** `prices` go by client, and `openings` by site. */
export function nextHardClients(
  model: Model,
  hard: Int32Array,
  prices: Float64Array,
  openings: Float64Array,
  open: number,
): Int32Array {
  const cover = coverBy(model, openings);
  const isHard = new Uint8Array(cover.length);
  const isCrowded = hard.length > PER_SITE.crowded * open;
  const mean = hard.reduce((sum, client) => sum + prices[client], 0) / hard.length;
  const { price, covered } = LEAVING[isCrowded ? 'crowded' : 'usual'];
  for (const client of hard) {
    isHard[client] = Number(prices[client] > price * mean || cover[client] <= covered);
  }
  const missed = model.clients.filter((client) => !isHard[client] && cover[client] < MISSED);
  const stretch = Math.ceil(missed.length / (PER_SITE.added * open));
  for (const client of worstOfStretches(missed, stretch, (at) => 1 - cover[at])) isHard[client] = 1;
  const next = model.clients.filter((client) => isHard[client]);
  return next.length > 0 ? next : hard;
}

const marksOfClients = new WeakMap<Int32Array, ReturnType<typeof siteMarks>>();

/** By client: the openings of the sites in its reach. */
function coverBy(model: Model, openings: Float64Array): Float64Array {
  const { clients, space, maxDistance } = model;
  const { firstClient } = space;
  const marks =
    marksOfClients.get(clients) ??
    siteMarks(
      model,
      clients.map((client) => firstClient + client),
    );
  marksOfClients.set(clients, marks);
  const cover = new Float64Array(model.weights.length);
  for (const site of model.sites) {
    if (!(openings[site] > SUPPORT)) continue;
    const { count, ranks } = space.toClients.row(site, maxDistance).within(marks, Infinity);
    for (let at = 0; at < count; at++) cover[ranks[at] - firstClient] += openings[site];
  }
  return cover;
}
