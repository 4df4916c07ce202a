// Every query of a row, answered by scanning a list of distances.
import fc from 'fast-check';
import { expect } from 'vitest';
import type { Match, Metric, Row } from '../../src/index.js';

export const range = (length: number): number[] => Array.from({ length }, (_, at) => at);

export interface Query {
  from: number;
  marks: readonly number[];
  /** Indexes into the row's own distances, so that bounds fall exactly on a node. */
  radius: number;
  limit: number | null;
  horizon: number | null;
  k: number;
}

const mark = fc.oneof(
  fc.constantFrom(0, Number.NaN, 1, 2, Infinity),
  fc.double({ min: 0, max: 9 }),
);

export const queries: fc.Arbitrary<Query> = fc.record({
  from: fc.nat(),
  marks: fc.oneof(
    fc.constant([0]),
    fc.array(fc.constantFrom(0, Number.NaN, Number.NaN), { minLength: 1, maxLength: 37 }),
    fc.array(mark, { minLength: 1, maxLength: 37, size: 'max' }),
  ),
  radius: fc.nat(),
  limit: fc.option(fc.nat(), { freq: 2 }),
  horizon: fc.option(fc.nat(), { freq: 2 }),
  k: fc.integer({ min: 1, max: 5 }),
});

/** A whole row by rank, from a query that has no bound by which to skip anything. */
export function distancesOf(row: Row, n: number): number[] {
  const { count, ranks, distances } = row.within(new Float64Array(n), Infinity);
  const byRank = range(n).map(() => Infinity);
  for (let at = 0; at < count; at++) byRank[ranks[at]] = distances[at];
  return byRank;
}

/** `distances` is the true row of `from`, by rank, with Infinity where there is no link. */
export function expectAnswers(
  metric: Metric,
  from: number,
  distances: number[],
  query: Query,
): void {
  const finite = [0, ...distances.filter(Number.isFinite)];
  const pick = (at: number | null): number => (at === null ? Infinity : finite[at % finite.length]);
  const [radius, limit, horizon] = [query.radius, query.limit, query.horizon].map(pick);
  const scale = Math.ceil(Math.max(...finite) / 20);
  const marks = Float64Array.from(
    distances,
    (_, at) => query.marks[at % query.marks.length] * scale,
  );
  const row = metric.row(from, horizon);
  const seen = distances
    .map((distance, rank) => ({ rank, distance }))
    .filter(({ rank, distance }) => distance < Infinity && distance <= horizon && marks[rank] >= 0);

  const hits = row.within(marks, radius, limit);
  const found = range(hits.count).map((at) => ({
    rank: hits.ranks[at],
    distance: hits.distances[at],
  }));
  expect(found.sort((a, b) => a.rank - b.rank)).toEqual(
    seen.filter(({ rank, distance }) => distance <= radius + marks[rank] && distance <= limit),
  );

  const least = (combine: (mark: number, distance: number) => number): Match | undefined => {
    const offers = seen.map((one) => ({ ...one, value: combine(marks[one.rank], one.distance) }));
    const best = Math.min(...offers.map(({ value }) => value));
    return offers.find(({ value }) => value === best);
  };
  expect(row.nearest(marks)).toEqual(least(Math.max));
  expect(row.cheapest(marks)).toEqual(least((a, b) => a + b));

  const ascending = seen.map(({ distance }) => distance).sort((a, b) => a - b);
  expect(row.kthDistance(marks, query.k)).toBe(ascending[query.k - 1] ?? Infinity);
}
