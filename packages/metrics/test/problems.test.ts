import { describe, expect, test } from 'vitest';
import {
  checkProblem,
  type Distances,
  graphFromEdges,
  hasSamePoints,
  InputError,
  type Problem,
  problemFromGraph,
  problemFromMatrix,
  problemFromPairs,
  problemFromPoints,
} from '../src/index.js';

const doubles = (...values: number[]): Float64Array => Float64Array.from(values);
const origin = { x: 0, y: 0 };
const square = [doubles(0, 2), doubles(3, 0)];
const trip = { client: 'a', site: 's', distance: 1 };

describe('the builders', () => {
  test('points get ids from 1, demands of 1, and a geometry from their fields', () => {
    expect(problemFromPoints([origin, { id: 'b', x: 3, y: 4, demand: 5 }])).toEqual({
      clients: { ids: ['1', 'b'], demands: doubles(1, 5) },
      sites: { ids: ['1', 'b'] },
      distances: {
        kind: 'points',
        geometry: 'euclidean',
        dimension: 2,
        clients: doubles(0, 0, 3, 4),
      },
    });
    expect(problemFromPoints([{ lon: 2, lat: 1 }], [{ lat: 3, lon: 4, cost: 9 }])).toMatchObject({
      sites: { costs: doubles(9) },
      distances: { geometry: 'great-circle', clients: doubles(1, 2), sites: doubles(3, 4) },
    });
    expect(problemFromPoints([{ coordinates: [1, 2, 3] }]).distances).toMatchObject({
      dimension: 3,
    });
  });

  test('a matrix is of one set of points if it is square, with equal ids and a zero diagonal', () => {
    const isOneSet = (...given: Parameters<typeof problemFromMatrix>): boolean =>
      hasSamePoints(problemFromMatrix(...given).distances);
    expect(isOneSet(square)).toBe(true);
    expect(isOneSet(square, { sites: [{ id: 'p' }, { id: 'q' }] })).toBe(false);
    expect(isOneSet([doubles(0, 2), doubles(3, 1)])).toBe(false);
    expect(isOneSet([doubles(0, 2)])).toBe(false);
  });

  test('an empty cell is an unreachable pair', () => {
    expect(problemFromMatrix([[null, undefined, Number.NaN, 4]]).distances).toMatchObject({
      values: doubles(Infinity, Infinity, Infinity, 4),
    });
  });

  test('pairs take the listed places first, then the rest as they occur', () => {
    const trips = [trip, { client: 'b', site: 't', distance: null }];
    const problem = problemFromPairs(trips, { clients: [{ id: 'b', demand: 3 }] });
    expect(problem.clients).toEqual({ ids: ['b', 'a'], demands: doubles(3, 1) });
    expect(problem.distances).toEqual({
      kind: 'pairs',
      clients: Int32Array.of(1, 0),
      sites: Int32Array.of(0, 1),
      values: doubles(1, Infinity),
    });
  });

  test('what they build passes the check', () => {
    const graph = problemFromGraph(graphFromEdges(2, [[0, 1]]));
    expect(graph.sites.ids).toEqual(['1', '2']);
    const others = [
      problemFromPoints([origin]),
      problemFromMatrix(square),
      problemFromPairs([trip]),
    ];
    for (const problem of [graph, ...others]) expect(() => checkProblem(problem)).not.toThrow();
  });
});

const altered = (problem: Problem, change: object): Problem => ({
  ...problem,
  distances: { ...problem.distances, ...change } as Distances,
});

const refusals: [string, () => Problem][] = [
  ['has no clients', () => problemFromPoints([])],
  ['has no clients', () => problemFromMatrix([])],
  ['has no sites', () => problemFromPoints([origin], [])],
  ['Point "2" needs the same coordinates', () => problemFromPoints([origin, { lat: 1, lon: 1 }])],
  ['Row 2 has 1 cells; row 1 has 2', () => problemFromMatrix([[0, 1], [1]])],
  ['Two clients have the id "1"', () => problemFromPoints([origin, { ...origin, id: '1' }])],
  ['demand of client "1" is -1', () => problemFromPoints([{ ...origin, demand: -1 }])],
  ['opening cost of site "2" is NaN', () => problemFromPoints([{ ...origin, cost: 1 }, origin])],
  ['cost of site "1" is Infinity', () => problemFromPoints([{ ...origin, cost: Infinity }])],
  ['Point "1" has the coordinate NaN', () => problemFromPoints([{ x: Number.NaN, y: 0 }])],
  ['coordinate 1e+200', () => problemFromPoints([origin], [{ x: 1e200, y: 0 }])],
  ['coordinate 91. Give a number within ±90', () => problemFromPoints([{ lat: 91, lon: 0 }])],
  ['no geometry "euclidean" in 0 dimensions', () => problemFromPoints([{ coordinates: [] }])],
  ['no geometry "taxi"', () => altered(problemFromPoints([origin]), { geometry: 'taxi' })],
  ['has 1 coordinates', () => altered(problemFromPoints([origin]), { clients: doubles(1) })],
  ['from "1" to "2" is -2', () => problemFromMatrix([[0, -2]])],
  ['has 4 matrix cells', () => problemFromMatrix(square, { sites: [{ id: 's' }] })],
  ['needs a zero diagonal', () => altered(problemFromMatrix([[1]]), { samePoints: true })],
  ['from "a" to "s" is given twice', () => problemFromPairs([trip, trip])],
  ['from "a" to "s" is -1', () => problemFromPairs([{ ...trip, distance: -1 }])],
  ['Pair 0 refers to', () => altered(problemFromPairs([trip]), { sites: Int32Array.of(1) })],
  ['has 2 vertices', () => problemFromGraph(graphFromEdges(2, []), [{}])],
];

test.each(refusals)('a bad problem is refused: %s', (words, build) => {
  const check = (): void => checkProblem(build());
  expect(check).toThrow(InputError);
  expect(check).toThrow(words);
});
