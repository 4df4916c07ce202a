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
}

/** Returns a function that seeks: forward from where it was, or else from the start. */
export function createTimeline(
  { rounds }: ReplayData,
  watchedCount: number,
): (position: number) => Moment {
  const changes = rounds.map((round) => unpack(round.changes));
  const states = new Int32Array(watchedCount).fill(-1);
  const notes = new Map<string, number | string | boolean>();
  let applied = 0;
  return (position) => {
    if (applied > position + 1) {
      states.fill(-1);
      notes.clear();
      applied = 0;
    }
    for (; applied <= position; applied++) {
      const pairs = changes[applied];
      for (let at = 0; at < pairs.length; at += 2) states[pairs[at]] = pairs[at + 1];
      for (const [name, value] of Object.entries(rounds[applied].notes)) notes.set(name, value);
    }
    return {
      position,
      round: rounds[position],
      ended: position === rounds.length - 1,
      states,
      notes,
    };
  };
}
