// The numbers that a trace holds for each node: what it broadcast, its variables and its output.
import type { ReplayData } from '../../src/data/types.js';
import { indexes } from '../numbers.js';
import { type Numbers, unpack } from '../unpack.js';
import type { Nodes } from './nodes.js';

/** One value of every watched node, through the run. */
export interface Reading {
  readonly name: string;
  readonly source: 'Last broadcast' | 'Variable' | 'Output';
  readonly updates: readonly Update[];
}

/** New values for some slots, at a position of the slider. NaN stands for no value. */
interface Update {
  readonly position: number;
  readonly slots: Numbers;
  readonly values: Numbers;
}

export function readingsOf({ rounds, samples }: ReplayData, nodes: Nodes): Reading[] {
  type Growing = { position: number; slots: number[]; values: number[] };
  const found = new Map<string, Omit<Reading, 'updates'> & { updates: Growing[] }>();

  function add(
    source: Reading['source'],
    name: string,
    position: number,
    rank: number,
    value: unknown,
  ): void {
    const slot = nodes.slots.get(rank);
    const isNumeric = typeof value === 'number' || typeof value === 'boolean';
    const key = `${source} ${name}`;
    if (slot === undefined || !(isNumeric || found.has(key))) return;
    const reading = found.get(key) ?? { name, source, updates: [] };
    found.set(key, reading);
    if (reading.updates.at(-1)?.position !== position) {
      reading.updates.push({ position, slots: [], values: [] });
    }
    reading.updates.at(-1)?.slots.push(slot);
    reading.updates.at(-1)?.values.push(isNumeric ? Number(value) : Number.NaN);
  }

  for (const [position, { sent = [], variables = [] }] of rounds.entries()) {
    for (const { from, to, kind, fields } of sent) {
      for (const [field, value] of to === null ? Object.entries(fields) : []) {
        add('Last broadcast', `${kind}.${field}`, position, from, value);
      }
    }
    for (const { node, values, output } of variables) {
      for (const [name, value] of Object.entries(values))
        add('Variable', name, position, node, value);
      const isRecord = typeof output === 'object' && output !== null && !Array.isArray(output);
      if (output !== undefined) add('Output', 'output', position, node, output);
      for (const [name, value] of isRecord ? Object.entries(output) : []) {
        add('Output', `output.${name}`, position, node, value);
      }
    }
  }

  const slots = indexes(nodes.ranks.length);
  const sampled = [...new Set(samples.map(({ name }) => name))].map(
    (name): Reading => ({
      name,
      source: 'Last broadcast',
      updates: samples
        .filter((sample) => sample.name === name)
        .map(({ round, values }) => ({ position: round - 1, slots, values: unpack(values) })),
    }),
  );
  return [...sampled, ...found.values()];
}

export const everyValueOf = ({ updates }: Reading): number[] =>
  updates.flatMap(({ values }) => [...values]).filter(Number.isFinite);

/** By slot, the latest values up to a position of the slider. */
export function valuesAt({ updates }: Reading, wanted: number, count: number): Float64Array {
  const latest = new Float64Array(count).fill(Number.NaN);
  for (const { position, slots, values } of updates) {
    if (position > wanted) break;
    for (let at = 0; at < slots.length; at++) latest[slots[at]] = values[at];
  }
  return latest;
}
