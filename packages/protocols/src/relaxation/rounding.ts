// From fractional openings to a plan: greedily by opening, as a maximal independent set is found.
import { type Board, type Ledger, message, type Node } from '@roundtable/core';
import type { Links } from '../facility-location/links.js';
import { plan } from '../refinement/plan.js';
import { SUPPORT } from './arithmetic.js';
import type { Client } from './client.js';
import { iterate, scatter } from './iterate.js';
import { proof } from './proof.js';
import type { Site } from './site.js';

const candidacy = message('candidacy', ['key']);
const withdrawal = message('withdrawal');
/** The candidate that a client would pay first, or -1 if it pays an open site. */
const favourite = message('favourite', ['site']);
const request = message('request', ['site']);

/** A site is passed over if others hold this share of its load. */
const CONTESTED = 0.2;

/** By rank: the order in which sites may open, highest first, or 0. */
export const keys: Ledger<Float64Array> = {
  initial: (n) => new Float64Array(n),
  update(known, board) {
    const { count, from, key } = board.heard(candidacy);
    if (count > 0) scatter(known.fill(0), from, key);
    for (const site of board.heard(withdrawal).from) known[site] = 0;
    return known;
  },
};

/** `isShaken` varies the order, for a plan unlike the last. */
export function stand(node: Node, site: Site, isKept: boolean, isShaken: boolean): void {
  site.isChosen = isKept;
  if (!isKept && site.opening <= SUPPORT) return;
  const key = isKept ? Infinity : site.opening * (isShaken ? 0.5 + node.random() : 1);
  node.broadcast(candidacy, { key });
}

export function favour(node: Node, { sites, costs, count, price }: Client, isFirst: boolean): void {
  const [order, { open }] = [node.read(keys), node.read(plan)];
  let best = -1;
  let isServed = false;
  for (let at = 0; at < count && costs[at] < price; at++) {
    const site = sites[at];
    isServed ||= !isFirst && open[site] === 0;
    const lead = order[site] - (best < 0 ? 0 : order[best]);
    if (lead > 0 || (lead === 0 && site < best)) best = site;
  }
  if (isServed || best >= 0) node.broadcast(favourite, { site: isServed ? -1 : best });
}

const favourites = (board: Board): Float64Array =>
  scatter(new Float64Array(board.n), board.heard(favourite).from, board.heard(favourite).site);

/** Opens if nearly all of its load prefers it, and withdraws if too much has gone elsewhere. */
export function decide(node: Node, site: Site): void {
  if (site.isChosen || node.read(keys)[node.rank] === 0) return;
  const [chosen, { prices }] = [node.common(favourites), node.read(iterate)];
  let [load, own, lost] = [0, 0, 0];
  for (let at = 0; at < site.clients.length; at++) {
    const client = site.clients[at];
    const share = Math.max(0, prices[client] - site.costs[at]);
    load += share;
    if (chosen[client] === node.rank) own += share;
    if (chosen[client] < 0) lost += share;
  }
  site.isChosen = own >= (1 - CONTESTED) * load;
  if (lost > CONTESTED * load && !site.isChosen) node.broadcast(withdrawal);
}

/** A client with no open site in reach asks for the most open one that it has. */
export function requestIfStranded(
  node: Node,
  client: Client | undefined,
  { toSites }: Links,
): void {
  if (toSites.within(node.read(plan).open, Infinity, Infinity, 1).count > 0) return;
  const { openings } = node.read(iterate);
  let site = toSites.nearest(node.read(proof).listed)?.rank ?? -1;
  for (const other of client?.sites ?? []) if (openings[other] > openings[site]) site = other;
  if (site >= 0) node.broadcast(request, { site });
}

const requested = (board: Board): Set<number> => new Set(board.heard(request).site);

export function grant(node: Node, site: Site): void {
  site.isChosen ||= node.common(requested).has(node.rank);
}
