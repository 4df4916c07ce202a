// What a node computes and sends in Algorithm 1. The statechart in protocol.ts gives the order.
import { type Board, type Ledger, message } from '@roundtable/core';
import { type Bids, type Marks, marksOn } from '@roundtable/metrics';
import type { LinkedContext } from './agreement.js';
import { classes, keptRadius, radius } from './classes.js';
import { demandsOf, radiusOrLess } from './radius.js';

type Scope = { context: LinkedContext };

const demand = message('demand', ['w']);
const open = message('open');
const request = message('request', ['site']);

export function broadcastDemand({ context: { node } }: Scope): void {
  if (node.input.demand) node.broadcast(demand, { w: node.input.demand });
}

function heardDemands(board: Board): Bids {
  const { count, from, w } = board.heard(demand);
  const byRank = new Float64Array(board.n);
  for (let at = 0; at < count; at++) byRank[from[at]] = w[at];
  return demandsOf(byRank);
}

function unitDemands({ n }: Board): Bids {
  return demandsOf(new Float64Array(n).fill(1));
}

export const lacksDemands = ({ context: { node } }: Scope): boolean =>
  node.round === 1 && !node.input.demandsAreEqual;

export function broadcastRadius(scope: Scope): void {
  const { node, links } = scope.context;
  const { cost, demand: own = 0, demandsAreEqual, isKept } = node.input;
  if (cost === undefined || lacksDemands(scope)) return;
  const r = demandsAreEqual
    ? radiusOrLess(links.toClients, cost / own, node.common(unitDemands))
    : radiusOrLess(links.toClients, cost, node.common(heardDemands));
  node.broadcast(isKept ? keptRadius : radius, { r });
}

export function openUnlessBlocked({ context: { node, links } }: Scope): void {
  if (!node.read(classes).isBlocked(node.rank, links.betweenSites)) node.broadcast(open);
}

/** Marks of 0 on the open sites. */
export const openSites: Ledger<Marks> = {
  initial: (n) => marksOn(n, []),
  update(previous, board) {
    const heard = [board.heard(keptRadius).from, board.heard(open).from, board.heard(request).site];
    if (heard.every((ranks) => ranks.length === 0)) return previous;
    const marks = previous.slice();
    for (const ranks of heard) for (const rank of ranks) marks[rank] = 0;
    return marks;
  },
};

/** A client with no open site in reach opens the one that attains its α. */
export function requestSiteIfStranded({ context: { node, links } }: Scope): void {
  if (node.input.demand === undefined || links.toSites.nearest(node.read(openSites))) return;
  const best = links.toSites.nearest(node.read(classes).radii);
  if (best) node.broadcast(request, { site: best.rank });
}
