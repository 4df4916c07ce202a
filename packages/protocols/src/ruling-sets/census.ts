import { type Board, message } from '@roundtable/core';
import type { GraphContext } from '../gather/gather.js';
import { roster } from './roster.js';

const degree = message('degree', ['degree']);

/** The live graph's degrees, as broadcast in the previous round. */
export interface Census {
  /** Whether there was a census in the previous round. */
  readonly isFresh: boolean;
  readonly edges: number;
  degreeOf(rank: number): number;
  /** |S(d)|: the live nodes of degree at least d. */
  atLeast(d: number): number;
}

type Scope = { context: GraphContext };

/** No node knows |S(d)| or the number of edges until everyone has said its degree. */
export function broadcastDegree({ context: { node, neighbours } }: Scope): void {
  node.broadcast(degree, { degree: neighbours.among(node.read(roster).live).length });
}

/** Enough for S(d) and every later S. Counting on would take n a node where balls are large. */
export function broadcastDegreeUpTo({ node, neighbours }: GraphContext, d: number): void {
  const enough = Math.ceil(d);
  const counted = neighbours.among(node.read(roster).live, enough).length;
  node.broadcast(degree, { degree: Math.min(counted, enough) });
}

export function census(board: Board): Census {
  const heard = board.heard(degree);
  const degrees = new Int32Array(board.n);
  const tails = new Int32Array(board.n + 1);
  let ends = 0;
  for (let at = 0; at < heard.count; at++) {
    degrees[heard.from[at]] = heard.degree[at];
    tails[heard.degree[at]]++;
    ends += heard.degree[at];
  }
  for (let least = board.n - 1; least >= 0; least--) tails[least] += tails[least + 1];
  return {
    isFresh: heard.count > 0,
    edges: ends / 2,
    degreeOf: (rank) => degrees[rank],
    atLeast: (d) => tails[Math.ceil(d)],
  };
}
