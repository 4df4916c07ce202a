import type { Trace } from '@roundtable/core';
import { type Edge, graphFromEdges } from '@roundtable/metrics';
import { layOutNetwork } from './network-layout.js';
import { pack } from './pack.js';
import { boxesIn, boxesOf } from './statechart.js';
import type { NetworkData, ReplayData } from './types.js';

/** Single precision holds all the digits that a sample's fractions have. */
const singlesOf = (values: readonly (number | null)[]): number[] =>
  values.map((value) => (value === null ? Number.NaN : value % 1 ? Math.fround(value) : value));

function networkData(
  network: NonNullable<Trace['network']>,
  count: number,
  slotOf: (rank: number) => number,
): NetworkData {
  const ends = network.edges.map(slotOf);
  const edges = Array.from(
    { length: ends.length / 2 },
    (_, at): Edge => [ends[2 * at], ends[2 * at + 1]],
  );
  const [x, y] = layOutNetwork(graphFromEdges(count, edges));
  return {
    x: pack(new Float32Array(x)),
    y: pack(new Float32Array(y)),
    edges: pack(ends),
    lengths: network.lengths && pack(network.lengths),
    directed: network.directed,
  };
}

/**
 * `planNodes` is the number of places in the page's plan, if it has one. `cells` has the rank of such
 * a place for each node that is a cell of them.
 */
export function replayData(
  trace: Trace,
  planNodes?: number,
  cells?: readonly number[],
): ReplayData {
  if (trace === undefined) {
    throw new TypeError('There is no trace to replay. Run the protocol with trace: true.');
  }
  if (trace.kind !== 'roundtable-trace' || trace.format !== 1) {
    throw new Error('Cannot replay this: expected a "roundtable-trace" of format 1.');
  }
  if (trace.rounds.length === 0) throw new Error('Cannot replay a trace without rounds.');
  const slots = new Map(trace.watched.map((rank, slot) => [rank, slot]));
  const slotOf = (rank: number): number => {
    const slot = slots.get(rank);
    if (slot === undefined) throw new Error(`The trace changes node ${rank} without watching it.`);
    return slot;
  };
  const boxes = trace.chart ? boxesIn(trace.chart) : [];
  return {
    n: trace.n,
    followsPlan: trace.n === (cells?.length ?? planNodes),
    cells: cells && pack(trace.watched.map((rank) => cells[rank])),
    states: trace.states,
    watched: pack(trace.watched),
    rounds: trace.rounds.map((round) => ({
      ...round,
      changes: pack(round.changes.map((value, at) => (at % 2 === 0 ? slotOf(value) : value))),
    })),
    boxesOf: trace.states.map((state) => boxesOf(state, boxes)),
    network: trace.network && networkData(trace.network, slots.size, slotOf),
    samples: (trace.samples ?? []).map((sample) => ({
      ...sample,
      values: pack(singlesOf(sample.values)),
    })),
    stableFrom: trace.stableFrom,
    failure: trace.failure,
  };
}
