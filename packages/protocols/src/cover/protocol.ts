// Swaps sites until they reach every client, with each node reading its own row. A client that stays
// uncovered weighs ever more, which lifts the search out of any local optimum. Two rounds to a swap.
import { type Context, defineProtocol, type Node, type Protocol } from '@roundtable/core';
import { agreement, isMeasured } from '../facility-location/agreement.js';
import {
  type FacilityInput,
  type FacilityInstance,
  inputsOf,
  sizeOf,
} from '../facility-location/instance.js';
import type { Links } from '../facility-location/links.js';
import type { Connection } from '../facility-location/protocol.js';
import { coverSearch, opener, RELIES_ON, reliance, swap } from './search.js';

export interface CoverInstance extends FacilityInstance {
  /** The ranks open at the start, with the kept ones. As many are open at the end. */
  readonly open: readonly number[];
}

type Input = FacilityInput & { readonly startsOpen: boolean };
type Own = Context<Input, { readonly links: Links }>;
type Scope = { context: Own };

/** The swaps after which the search gives up. */
const SWAPS = { perNode: 20, most: 5000 };

function announceIfOpen({ context: { node } }: Scope): void {
  const { startsOpen, isKept } = node.input;
  if (startsOpen) node.broadcast(opener, { isKept: Number(isKept) });
}

function tellReliance({ node, links }: Own): void {
  if (node.input.demand === undefined) return;
  const { open, reliesOn } = node.read(coverSearch);
  const { count, ranks } = links.toSites.within(open, Infinity, Infinity, 2);
  const site = [RELIES_ON.none, ranks[0]][count] ?? RELIES_ON.several;
  if (site !== reliesOn[node.rank]) node.broadcast(reliance, { site });
}

/** A closed site that reaches the target offers to replace the open site that it best can. */
function offerSwap({ node }: Own, clients: Int32Array): void {
  const search = node.read(coverSearch);
  const { open, target, reliesOn, weights, losses, movedAt } = search;
  if (open[node.rank] === 0 || search.isTabu(node.rank) || !clients.includes(target)) return;
  const relieved = new Map<number, number>();
  for (const client of clients) {
    relieved.set(reliesOn[client], (relieved.get(reliesOn[client]) ?? 0) + weights[client]);
  }
  const covered = relieved.get(RELIES_ON.none) ?? 0;
  let best: { gain: number; drop: number } | undefined;
  for (const drop of search.movable) {
    if (search.isTabu(drop)) continue;
    const gain = covered + (relieved.get(drop) ?? 0) - losses[drop];
    const lead = best ? gain - best.gain || movedAt[best.drop] - movedAt[drop] : 1;
    if (lead > 0) best = { gain, drop };
  }
  if (best) node.broadcast(swap, best);
}

function isOver(node: Node): boolean {
  const { target, steps } = node.read(coverSearch);
  const isSpent = steps > Math.min(SWAPS.most, SWAPS.perNode * node.n);
  return target < 0 || isSpent || node.isWrappingUp === true;
}

const everyNode = ({ n }: { n: number }): Float64Array => new Float64Array(n);

/** Clients and sites take turns. */
function search({ context }: Scope): void {
  const { node, links } = context;
  const hits =
    node.input.cost === undefined
      ? undefined
      : links.toClients.within(node.common(everyNode), Infinity);
  const clients = hits?.ranks.slice(0, hits.count);
  let turn = 0;
  tellReliance(context);
  node.takeDuty(() => {
    if (++turn % 2 === 0) tellReliance(context);
    else if (isOver(node)) return true;
    else if (clients) offerSwap(context, clients);
    return false;
  });
}

/** If it gives up, no site is open and no client has one. */
export const cover: Protocol<CoverInstance, Connection> = defineProtocol<
  CoverInstance,
  Input,
  { readonly links: Links },
  Connection
>({
  name: 'facility-location/cover',
  module: import.meta.url,
  size: (instance: CoverInstance) => sizeOf(instance),
  inputs(instance: CoverInstance) {
    const [inputOf, open] = [inputsOf(instance), new Set(instance.open)];
    return (rank): Input => ({ ...inputOf(rank), startsOpen: open.has(rank) });
  },
  ledgers: [coverSearch],
  context: (node) => ({ links: node.input.distances }),
  initial: 'start',
  states: {
    start: { always: [{ guard: isMeasured, target: 'agreeing' }, { target: 'announcing' }] },
    agreeing: agreement('announcing'),
    announcing: { entry: announceIfOpen, on: { round: 'swapping' } },
    swapping: { entry: search, on: { round: 'done' } },
    done: { type: 'final' },
  },
  output({ context: { node, links } }) {
    const { open, target } = node.read(coverSearch);
    const isServed = target < 0 && node.input.demand !== undefined;
    const nearest = isServed ? links.toSites.nearest(open) : undefined;
    return {
      isOpen: target < 0 && open[node.rank] === 0,
      site: nearest?.rank ?? -1,
      distance: nearest?.distance ?? Infinity,
    };
  },
});
