// What the reader of each routing service returns.
import { fieldOf } from '../records.js';

export const MEASURES = [
  'distances',
  'durations',
  'duration_in_traffic',
  'static_duration',
] as const;
export type Measure = (typeof MEASURES)[number];

/** A row per origin. A pair without a route has no value. */
export type Rows = readonly (readonly unknown[])[];

export interface Answer extends Partial<Record<Measure, Rows>> {
  readonly service: string;
  readonly lengthUnit: string;
  /** The service's own word for `durations`. */
  readonly durationsKey?: string;
  /** Addresses, or objects with a position. */
  readonly origins?: unknown;
  readonly destinations?: unknown;
  /** What the user should know about some of the values. */
  readonly remarks?: readonly (string | false)[];
}

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const rowsOf = (value: unknown): Rows => listOf(value).map(listOf);
export const pluck = (rows: Rows, key: string): Rows =>
  rows.map((row) => row.map((cell) => fieldOf(cell, key)));
