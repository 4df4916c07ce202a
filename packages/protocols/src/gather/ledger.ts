import { type Board, type Ledger, message } from '@roundtable/core';
import { type NodeSet, nodeSet } from '../neighbourhood.js';
import { edge } from './relay.js';

export const member = message('member');
export const outdegree = message('outdegree', ['edges']);

/** What everyone knows of the gather under way, or of the one that has just ended. */
export interface Gathering {
  readonly running: boolean;
  /** M. Empty if the gather was called off for having too many edges. */
  readonly members: NodeSet;
  /** L, the MIS of M, once the gather has ended. */
  readonly winners: NodeSet;
  /** e[M], once the outdegrees are in. */
  readonly edges: number;
}

interface Progress extends Gathering {
  readonly memberRanks: Readonly<Int32Array>;
  /** Absent until the outdegrees are in. */
  readonly ends?: Int32Array;
  readonly endsHeard: number;
  /** The state between gathers, kept so that a quiet round allocates nothing. */
  readonly idle?: Progress;
}

export interface GatherOptions {
  /** Greedy takes members by ascending key, then by rank. Default: by rank alone. */
  readonly keys?: (board: Board) => Readonly<Float64Array>;
  /** Calls the gather off if M spans more edges than this. */
  readonly edgeLimit?: (n: number) => number;
}

export function gatherLedger({ keys, edgeLimit }: GatherOptions): Ledger<Gathering> {
  function finish(progress: Progress, ends: Int32Array, board: Board): Progress {
    const keyOf = keys?.(board);
    const { memberRanks } = progress;
    const order = keyOf
      ? memberRanks.toSorted((a, b) => keyOf[a] - keyOf[b] || a - b)
      : memberRanks;
    return { ...progress, running: false, winners: greedyMis(board.n, order, ends) };
  }

  const ledger: Ledger<Progress> = {
    initial(n) {
      const nobody = new Uint8Array(n);
      const memberRanks = new Int32Array(0);
      return {
        running: false,
        members: nobody,
        winners: nobody,
        edges: 0,
        memberRanks,
        endsHeard: 0,
      };
    },
    update(progress, board) {
      const idle = progress.idle ?? progress;
      if (!progress.running) {
        const { count, from } = board.heard(member);
        if (count === 0) return idle;
        return { ...idle, idle, running: true, members: nodeSet(board.n, from), memberRanks: from };
      }
      let { ends, endsHeard } = progress;
      if (!ends) {
        const edges = board.heard(outdegree).edges.reduce((sum, own) => sum + own, 0);
        if (edgeLimit && edges > edgeLimit(board.n)) return { ...idle, idle, edges };
        ends = new Int32Array(2 * edges);
      }
      const { count, u, v } = board.heard(edge);
      for (let at = 0; at < count; at++) {
        ends[endsHeard++] = u[at];
        ends[endsHeard++] = v[at];
      }
      const next = { ...progress, ends, endsHeard, edges: ends.length / 2 };
      return endsHeard < ends.length ? next : finish(next, ends, board);
    },
  };
  return ledger;
}

/** D_i of Algorithm 3 by rank: the sum of the outdegrees of lower ranks. */
export function firstLabels(board: Board): Float64Array {
  const { count, from, edges } = board.heard(outdegree);
  const labels = new Float64Array(board.n);
  for (let at = 0, sum = 0; at < count; sum += edges[at++]) labels[from[at]] = sum;
  return labels;
}

/** The MIS that greedy finds when it takes `order` in turn. Edge e joins ends 2e and 2e + 1. */
function greedyMis(n: number, order: Iterable<number>, ends: Int32Array): NodeSet {
  const firstArc = new Int32Array(n).fill(-1);
  const nextArc = new Int32Array(ends.length);
  for (let arc = 0; arc < ends.length; arc++) {
    nextArc[arc] = firstArc[ends[arc]];
    firstArc[ends[arc]] = arc;
  }
  const chosen = new Uint8Array(n);
  for (const vertex of order) {
    let arc = firstArc[vertex];
    while (arc >= 0 && !chosen[ends[arc ^ 1]]) arc = nextArc[arc];
    if (arc < 0) chosen[vertex] = 1;
  }
  return chosen;
}
