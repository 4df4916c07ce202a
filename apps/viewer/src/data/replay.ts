import type { Trace } from '@roundtable/core';
import { pack } from './pack.js';
import type { ReplayData } from './types.js';

/** `planNodes` is the size of the clique that the page's plan stands for, if it has a plan. */
export function replayData(trace: Trace, planNodes?: number): ReplayData {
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
  return {
    n: trace.n,
    followsPlan: trace.n === planNodes,
    states: trace.states,
    watched: pack(trace.watched),
    rounds: trace.rounds.map((round) => ({
      ...round,
      changes: pack(round.changes.map((value, at) => (at % 2 === 0 ? slotOf(value) : value))),
    })),
  };
}
