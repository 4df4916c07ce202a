// How a site scores its best move and a client picks the one to follow, each from its own row.
import type { Board } from '@roundtable/core';
import type { Match, Row } from '@roundtable/metrics';
import type { LinkedContext } from '../facility-location/agreement.js';
import { endorsement, isBetter, type Move, plan, proposal, shortfall } from './plan.js';
import { standing, status, statuses } from './standing.js';

/** Of the cost at stake. A smaller gain may be rounding error. */
const LEAST_GAIN = 1e-12;

type Offer = Omit<Move, 'by' | 'cost'>;

/** What a newly opened site would do for the clients of one open site. */
interface Relief {
  saved: number;
  captives: number;
  attracted: number;
}

/** The open site that is cheapest to close with no help, which any newcomer could replace. */
function weakestSite(board: Board): number {
  const { open, saving } = board.read(plan);
  const { loss, captives } = board.common(standing);
  let weakest = -1;
  for (let site = 0; site < board.n; site++) {
    if (open[site] !== 0 || captives[site] > 0) continue;
    if (weakest < 0 || saving[site] - loss[site] > saving[weakest] - loss[weakest]) weakest = site;
  }
  return weakest;
}

function bestOffer({ node, links }: LinkedContext, cost: number): Offer | undefined {
  const current = node.read(plan);
  const { site, first, second, demand, clients, captives, loss } = node.common(standing);
  const lacking = shortfall(current);
  const anyCount = current.sitesWanted === 0;
  if (current.open[node.rank] === 0) {
    const gain = current.saving[node.rank] - loss[node.rank];
    const mayClose = (anyCount || lacking < 0) && captives[node.rank] === 0 && gain > -Infinity;
    return mayClose ? { gain, drop: node.rank, movers: clients[node.rank] } : undefined;
  }
  if (lacking < 0) return undefined;

  const reliefs = new Map<number, Relief>();
  const reliefAt = (open: number): Relief => {
    const relief = reliefs.get(open) ?? { saved: 0, captives: 0, attracted: 0 };
    reliefs.set(open, relief);
    return relief;
  };
  if (node.common(weakestSite) >= 0) reliefAt(node.common(weakestSite));
  let gain = -cost;
  let movers = 0;
  const { count, ranks, distances } = links.toClients.within(second, 0);
  for (let at = 0; at < count; at++) {
    const [client, distance] = [ranks[at], distances[at]];
    const relief = reliefAt(site[client]);
    const isCaptive = second[client] === Infinity;
    if (isCaptive) relief.captives++;
    const otherwise = isCaptive ? first[client] : second[client];
    relief.saved += demand[client] * (otherwise - Math.max(distance, first[client]));
    if (distance >= first[client]) continue;
    gain += demand[client] * (first[client] - distance);
    movers++;
    relief.attracted++;
  }

  let best: Offer | undefined = anyCount || lacking > 0 ? { gain, drop: -1, movers } : undefined;
  if (lacking > 0) return best;
  for (const [drop, relief] of reliefs) {
    const swapGain = gain + current.saving[drop] - loss[drop] + relief.saved;
    if (relief.captives < captives[drop] || !(swapGain > (best?.gain ?? -Infinity))) continue;
    best = { gain: swapGain, drop, movers: movers - relief.attracted + clients[drop] };
  }
  return best;
}

function nearestTwo(row: Row, board: Board): { first?: Match; second?: Omit<Match, 'value'> } {
  const { open } = board.read(plan);
  const first = row.nearest(open);
  const distance = row.kthDistance(open, 2);
  if (!first || distance === Infinity) return first ? { first } : {};
  const { count, ranks } = row.within(open, distance);
  const rank = ranks.subarray(0, count).find((site) => site !== first.rank) ?? -1;
  return { first, second: { rank, distance } };
}

/** The best move that would move this client, unless a better one closes the site it would need. */
function choice({ node, links }: LinkedContext): { move: number; needs: number } | undefined {
  const { moves, moveClosing, openers } = node.read(plan);
  const row = links.toSites;
  const { first, second } = nearestTwo(row, node);
  if (!first) return undefined;
  const closing = moveClosing.get(first.rank);
  let best = closing;
  let closingServesMe = false;
  const { count, ranks, distances } = row.within(
    openers,
    closing ? (second?.distance ?? Infinity) : first.distance,
  );
  for (let at = 0; at < count; at++) {
    const move = moves.get(ranks[at]);
    closingServesMe ||= move === closing;
    if (move && distances[at] < first.distance && (!best || isBetter(move, best))) best = move;
  }
  if (!best) return undefined;
  const needs = best === closing && !closingServesMe && second ? second.rank : -1;
  const rival = moveClosing.get(needs);
  return rival && isBetter(rival, best) ? undefined : { move: best.by, needs };
}

export function broadcastStatus({ node, links }: LinkedContext): void {
  const { demand } = node.input;
  if (demand === undefined) return;
  const { first, second } = nearestTwo(links.toSites, node);
  if (!first)
    throw new Error('No open site is in reach. Start from sites that serve every client.');
  const fallback = second?.distance ?? Infinity;
  const { rank } = node;
  const told = node.read(statuses);
  const isSame = told.site[rank] === first.rank && told.first[rank] === first.distance;
  if (isSame && told.second[rank] === fallback) return;
  node.broadcast(status, { site: first.rank, first: first.distance, second: fallback, demand });
}

export function proposeBestMove(context: LinkedContext): void {
  const { node } = context;
  const { cost } = node.input;
  if (cost === undefined) return;
  const offer = bestOffer(context, cost);
  const leastGain = LEAST_GAIN * (cost + node.common(standing).connectionCost);
  if (offer && (offer.gain > leastGain || shortfall(node.read(plan)) !== 0)) {
    node.broadcast(proposal, { ...offer, cost });
  }
}

export function endorseBestMove(context: LinkedContext): void {
  const chosen = context.node.input.demand === undefined ? undefined : choice(context);
  if (chosen) context.node.broadcast(endorsement, chosen);
}
