import type { TraceValue } from '@roundtable/core';
import type { ReplayData, RoundData } from '../../src/data/types.js';
import { unpack } from '../unpack.js';

/** The run as it stood at one position of the slider. */
export interface Moment {
  readonly position: number;
  readonly round: RoundData;
  /** The last entry of a trace is not a round, but the states in which the nodes ended. */
  readonly ended: boolean;
  /** Of each watched node; -1 until the trace has given one. Seeking overwrites it. */
  readonly states: Int32Array;
  /** The latest value of each note so far. */
  readonly notes: ReadonlyMap<string, number | string | boolean>;
  /** By rank, the answers given so far. */
  readonly outputs: ReadonlyMap<number, TraceValue>;
  /** By rank, the other ends of the links that a node marks. */
  readonly marks: ReadonlyMap<number, ReadonlySet<number>>;
}

/** Returns a function that seeks: forward from where it was, or else from the start. */
export function createTimeline(
  { rounds }: ReplayData,
  watchedCount: number,
): (position: number) => Moment {
  const changes = rounds.map((round) => unpack(round.changes));
  const states = new Int32Array(watchedCount).fill(-1);
  const notes = new Map<string, number | string | boolean>();
  const outputs = new Map<number, TraceValue>();
  const marks = new Map<number, ReadonlySet<number>>();
  let applied = 0;

  function apply(position: number): void {
    const round = rounds[position];
    const pairs = changes[position];
    for (let at = 0; at < pairs.length; at += 2) states[pairs[at]] = pairs[at + 1];
    for (const [name, value] of Object.entries(round.notes)) notes.set(name, value);
    for (const { node, output } of round.variables ?? []) {
      // A trace writes an output of undefined as null.
      if (output !== undefined && output !== null) outputs.set(node, output);
    }
    for (const node of round.crashed ?? []) outputs.delete(node);
    for (const { node, to } of round.marks ?? []) marks.set(node, new Set(to));
  }

  return (position) => {
    if (applied > position + 1) {
      states.fill(-1);
      for (const known of [notes, outputs, marks]) known.clear();
      applied = 0;
    }
    for (; applied <= position; applied++) apply(applied);
    return {
      position,
      round: rounds[position],
      ended: position === rounds.length - 1,
      states,
      notes,
      outputs,
      marks,
    };
  };
}
