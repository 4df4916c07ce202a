import type { ReplayData } from '../../src/data/types.js';

/** The colour nearest to that of a crash, which no live state should have beside it. */
const RED = 3;

/**
 * A colour for each state, fixed for the whole run. A protocol may have more states than there
 * are colours, so a colour is shared by states that are least often seen together.
 */
export function stateColours({ states, rounds }: ReplayData, colourCount: number): number[] {
  const present = rounds.map(({ population }) =>
    population.flatMap((count, state) => (count > 0 ? [state] : [])),
  );
  const colours: number[] = [];
  for (let state = 0; state < states.length; state++) {
    const clashes = new Array<number>(colourCount).fill(0);
    if (states.includes('(crashed)'))
      clashes[RED] = states[state] === '(crashed)' ? -Infinity : Infinity;
    // Among colours that never clash, the least used wins.
    for (const colour of colours) clashes[colour] += 1 / states.length;
    for (const together of present) {
      if (!together.includes(state)) continue;
      for (const other of together) if (other < state) clashes[colours[other]] += 1;
    }
    colours.push(clashes.indexOf(Math.min(...clashes)));
  }
  return colours;
}
