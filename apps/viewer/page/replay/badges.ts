// Outputs as they are shown on the nodes: equal ones look alike, so that a disagreement stands out.
import type { TraceValue } from '@roundtable/core';
import type { RoundData } from '../../src/data/types.js';
import { formatValue } from '../../src/format.js';
import { mixed, PALETTE_SIZE, type Theme } from '../theme.js';

export interface Badge {
  readonly text: string;
  /** An index into the palette. Absent if the run has more different outputs than that has colours. */
  readonly colour: number | undefined;
}

export function badgesOf(
  rounds: readonly RoundData[],
): (output: TraceValue | undefined) => Badge | undefined {
  const outputs = rounds.flatMap(({ variables = [] }) => variables.map(({ output }) => output));
  const given = outputs.filter((output) => output !== undefined && output !== null);
  // Not by their text, which rounds fractions.
  const distinct = [...new Set(given.map((output) => JSON.stringify(output)))];
  return (output) => {
    if (output === undefined) return undefined;
    const isColoured = distinct.length <= PALETTE_SIZE;
    const colour = isColoured ? distinct.indexOf(JSON.stringify(output)) : undefined;
    // The box stands in for a record's braces.
    return { text: formatValue(output).replace(/^\{(.+)\}$/s, '$1'), colour };
  };
}

/** The palette's colours are too pale to be read as text, or to have text on them. */
const DEEPENED = 0.25;

export const deepened = (colour: string, { ink }: Theme): string => mixed(colour, ink, DEEPENED);

/** The text on it has the paper's colour. */
export const groundOf = ({ colour }: Badge, theme: Theme): string =>
  colour === undefined ? theme.muted : deepened(theme.palette[colour], theme);
