// Outputs as they are shown on the nodes: equal ones look alike, so that a disagreement stands out.
import type { TraceValue } from '@roundtable/core';
import type { RoundData } from '../../src/data/types.js';
import { formatValue } from '../../src/format.js';
import { mixed, PALETTE_SIZE, type Theme } from '../theme.js';

export interface Badge {
  readonly text: string;
  /** An index into the palette. Absent if the outputs outnumber its colours, or this one is cut short. */
  readonly colour: number | undefined;
}

/** Not the text, which rounds fractions. The order of a record's keys does not count. */
function keyOf(output: unknown): string {
  return JSON.stringify(output, (_, value) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

export function badgesOf(
  rounds: readonly RoundData[],
): (output: TraceValue | undefined) => Badge | undefined {
  const outputs = rounds.flatMap(({ variables = [] }) => variables.map(({ output }) => output));
  const given = outputs.filter((output) => output !== undefined && output !== null);
  const distinct = [...new Set(given.map(keyOf))];
  return (output) => {
    if (output === undefined) return undefined;
    const key = keyOf(output);
    // A trace cuts a large value short, and what it leaves out may differ.
    const isColoured = distinct.length <= PALETTE_SIZE && !/…"|"\(object\)"/.test(key);
    const colour = isColoured ? distinct.indexOf(key) : undefined;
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
