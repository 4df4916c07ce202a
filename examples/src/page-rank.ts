import {
  type Board,
  defineProtocol,
  type Ledger,
  message,
  type Node,
  type Protocol,
} from '@roundtable/core';
import { type Graph, neighboursOf } from '@roundtable/metrics';

type Page = Node<Int32Array>;

const DAMPING = 0.85;
const TOLERANCE = 1e-10;

/** A page's rank, and the number of links that share it. */
const standing = message('standing', ['rank', 'links']);

interface Web {
  readonly ranks: Readonly<Float64Array>;
  readonly links: Readonly<Float64Array>;
  /** What every page gets without a link: random jumps, and the rank of pages that link nowhere. */
  readonly base: number;
  readonly change: number;
}

// Every page broadcasts in every round, so the columns go by rank.
const web: Ledger<Web> = {
  initial: (n) => ({ ranks: new Float64Array(n), links: new Float64Array(n), base: 0, change: 1 }),
  update(previous, board) {
    const { rank: ranks, links } = board.heard(standing);
    const stranded = ranks.reduce((sum, rank, page) => sum + (links[page] ? 0 : rank), 0);
    const change = ranks.reduce(
      (sum, rank, page) => sum + Math.abs(rank - previous.ranks[page]),
      0,
    );
    return { ranks, links, base: (1 - DAMPING + DAMPING * stranded) / board.n, change };
  },
};

function iterate(page: Page): void {
  const { ranks, links, base } = page.read(web);
  let inflow = 0;
  for (const other of page.input) inflow += ranks[other] / links[other];
  page.broadcast(standing, { rank: base + DAMPING * inflow, links: page.input.length });
}

const hasSettled = (board: Board): boolean =>
  board.read(web).change < TOLERANCE || board.isWrappingUp === true;

/** Power iteration on an undirected graph. The chart takes two steps, however many rounds pass. */
export const pageRank: Protocol<Graph, number> = defineProtocol({
  name: 'page-rank',
  module: import.meta.url,
  size: (graph: Graph) => graph.n,
  inputs: (graph: Graph) => (rank) => neighboursOf(graph, rank),
  ledgers: [web],
  initial: 'iterating',
  states: {
    iterating: {
      entry: ({ context: { node } }) => {
        node.broadcast(standing, { rank: 1 / node.n, links: node.input.length });
        node.takeDuty(iterate, hasSettled);
      },
      on: { round: 'ranked' },
    },
    ranked: { type: 'final' },
  },
  output: ({ context: { node } }) => node.read(web).ranks[node.rank],
});
