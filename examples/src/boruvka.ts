import { assign, type Board, defineProtocol, type Ledger, message } from '@roundtable/core';
import { edgesOf, type Graph } from '@roundtable/metrics';

/** An edge, lower end first. */
export interface Link {
  readonly u: number;
  readonly v: number;
  readonly length: number;
}

const candidate = message('candidate', ['u', 'v', 'length']);
const chosen = message('chosen', ['u', 'v', 'length']);

/** Ties go by the ends. Without one order for all, fragments could choose a cycle. */
function lightestFirst(a: Link, b: Link): number {
  return a.length - b.length || a.u - b.u || a.v - b.v;
}

function linksByEnd(links: Iterable<Link>): Map<number, Link[]> {
  const byEnd = new Map<number, Link[]>();
  for (const link of links) {
    for (const end of [link.u, link.v]) {
      const known = byEnd.get(end);
      if (known) known.push(link);
      else byEnd.set(end, [link]);
    }
  }
  return byEnd;
}

/** The links chosen in the previous round. Two fragments may have chosen the same one. */
function newLinks(board: Board): Map<number, Link[]> {
  const distinct = new Map<number, Link>();
  for (const { u, v, length } of board.heard(chosen)) {
    distinct.set(u * board.n + v, { u, v, length });
  }
  return linksByEnd(distinct.values());
}

/** Each node's leader: the lowest rank in its fragment. Everyone hears every merge. */
const leaders: Ledger<number[]> = {
  initial: (n) => Array.from({ length: n }, (_, rank) => rank),
  update(leaderOf, board) {
    const rootOf = (start: number): number => {
      let rank = start;
      while (leaderOf[rank] !== rank) rank = leaderOf[rank] = leaderOf[leaderOf[rank]];
      return rank;
    };
    for (const { u, v } of board.heard(chosen)) {
      const roots = [rootOf(u), rootOf(v)];
      leaderOf[Math.max(...roots)] = Math.min(...roots);
    }
    return leaderOf.map(rootOf);
  },
};

/**
 * Borůvka's minimum spanning forest. In each phase every fragment adds the lightest link that
 * leaves it, so their number at least halves. A node starts with its own links, and ends with
 * those of them that are in the forest.
 */
export const boruvka = defineProtocol({
  name: 'boruvka',
  module: import.meta.url,
  size: (graph: Graph) => graph.n,
  inputs: (graph) => {
    const links = Array.from(edgesOf(graph), ([u, v, length]) => ({ u, v, length }));
    const byEnd = linksByEnd(links.sort(lightestFirst));
    return (rank) => byEnd.get(rank) ?? [];
  },
  ledgers: [leaders],
  context: (): { forest: Link[] } => ({ forest: [] }),
  initial: 'proposing',
  states: {
    proposing: {
      entry: ({ context: { node } }) => {
        const leaderOf = node.read(leaders);
        const lightest = node.input.find(({ u, v }) => leaderOf[u] !== leaderOf[v]);
        if (lightest) node.send(leaderOf[node.rank], candidate, lightest);
      },
      on: { round: 'choosing' },
    },
    choosing: {
      entry: ({ context: { node } }) => {
        const [lightest] = [...node.mail(candidate)].sort(lightestFirst);
        if (lightest) node.broadcast(chosen, lightest);
      },
      on: { round: 'merging' },
    },
    merging: {
      entry: assign(({ context: { node, forest } }) => ({
        forest: [...forest, ...(node.common(newLinks).get(node.rank) ?? [])],
      })),
      always: [
        { guard: ({ context: { node } }) => node.heard(chosen).count > 0, target: 'proposing' },
        { target: 'spanned' },
      ],
    },
    spanned: { type: 'final' },
  },
  output: ({ context: { forest } }) => forest,
});
