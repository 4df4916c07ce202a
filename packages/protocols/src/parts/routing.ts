import { type Board, defineProtocol, message, type Node, type Protocol } from '@roundtable/core';

export interface Packet {
  readonly to: number;
  /** One fewer than the run's bandwidth at the most, because the address takes a word. */
  readonly words: readonly number[];
}

export interface Delivery {
  readonly from: number;
  readonly words: readonly number[];
}

type Router = Node<readonly Packet[]>;

/** A packet on its way: to a relay, `peer` is its recipient, and from there on its sender. */
const hop = message('routing.hop', ['peer'], { lists: ['words'] });
const backlog = message('routing.backlog', ['rounds']);

/** By link. */
type Queues = Map<number, { peer: number; words: readonly number[] }[]>;

const longest = (board: Board): number =>
  board.heard(backlog).rounds.reduce((a, b) => Math.max(a, b), 0);

function enqueue(queues: Queues, link: number, peer: number, words: readonly number[]): void {
  const queue = queues.get(link) ?? [];
  queue.push({ peer, words });
  queues.set(link, queue);
}

/** Deals the packets out in turn, so that those for one recipient go to different relays. */
function deal(node: Router): Queues {
  const queues: Queues = new Map();
  let relay = Math.floor(node.random() * node.n);
  for (const { to, words } of node.input.toSorted((a, b) => a.to - b.to)) {
    if (!(Number.isInteger(to) && to >= 0 && to < node.n)) {
      throw new RangeError(`A packet is for node ${to}, but ranks run from 0 to ${node.n - 1}.`);
    }
    enqueue(queues, relay++ % node.n, to, words);
  }
  return queues;
}

function announce(node: Router, queues: Queues): void {
  const rounds = [...queues.values()].reduce((most, { length }) => Math.max(most, length), 0);
  node.broadcast(backlog, { rounds });
}

function forward(node: Router, queues: Queues): void {
  for (const [link, queue] of queues) {
    const packet = queue.pop();
    if (packet) node.send(link, hop, packet);
    else queues.delete(link);
  }
}

/**
 * Valiant's two-phase routing on the clique. However unevenly the packets lie on the links, the
 * rounds follow the most that one node sends or receives, divided by n. All finish together.
 */
export const balancedRouting: Protocol<
  readonly (readonly Packet[])[],
  Delivery[],
  readonly Packet[]
> = defineProtocol({
  name: 'balanced-routing',
  module: import.meta.url,
  size: (packets: readonly (readonly Packet[])[]) => packets.length,
  inputs: (packets: readonly (readonly Packet[])[]) => (rank) => packets[rank],
  context: (node: Router) => ({
    own: deal(node),
    relayed: new Map() as Queues,
    received: [] as Delivery[],
    phase: { end: 0 },
  }),
  guards: {
    isOver: ({ context: { node, phase } }) => node.round >= phase.end,
  },
  actions: {
    announceOwn: ({ context: { node, own } }) => announce(node, own),
    announceRelayed: ({ context: { node, relayed } }) => announce(node, relayed),
    schedule: ({ context: { node, phase } }) => {
      phase.end = node.round + node.common(longest);
    },
    scatter: ({ context: { node, own } }) => forward(node, own),
    deliver: ({ context: { node, relayed } }) => forward(node, relayed),
    takeToRelay: ({ context: { node, relayed } }) => {
      for (const { from, peer, words } of node.mail(hop)) enqueue(relayed, peer, from, words);
    },
    takeOwn: ({ context: { node, received } }) => {
      for (const { peer, words } of node.mail(hop)) received.push({ from: peer, words });
    },
  },
  initial: 'countingOwn',
  states: {
    countingOwn: {
      entry: 'announceOwn',
      on: { round: { target: 'scattering', actions: ['schedule', 'scatter'] } },
    },
    scattering: {
      always: { guard: 'isOver', target: 'countingRelayed' },
      on: { round: { actions: ['takeToRelay', 'scatter'] } },
    },
    countingRelayed: {
      entry: 'announceRelayed',
      on: { round: { target: 'delivering', actions: ['schedule', 'deliver'] } },
    },
    delivering: {
      always: { guard: 'isOver', target: 'delivered' },
      on: { round: { actions: ['takeOwn', 'deliver'] } },
    },
    delivered: { type: 'final' },
  },
  output: ({ context }) => context.received.toSorted((a, b) => a.from - b.from),
});
