// Small instances in every shape, each beside its distances as plain functions.
import { type Distances, graphFromEdges } from '@roundtable/metrics';
import fc from 'fast-check';
import type { FacilityInstance, MetricInstance } from '../../src/index.js';
import { range } from './graphs.js';

export interface Case {
  readonly instance: FacilityInstance & MetricInstance;
  readonly firstClient: number;
  /** By client, then site. Infinity where the site cannot serve the client. */
  readonly reach: number[][];
  readonly between: (site: number, other: number) => number;
}

type Spot = { x: number; y: number; demand: number; cost: number };

// A coarse grid brings duplicates and ties; costs over five orders of magnitude bring classes.
const coordinate = fc.oneof(fc.nat(3), fc.nat(60));
const spot: fc.Arbitrary<Spot> = fc.record({
  x: coordinate,
  y: coordinate,
  demand: fc.constantFrom(1, 1, 0, 0.3, 2, 25),
  cost: fc.constantFrom(3, 0, 0.1, 1, 9, 27, 100, 2000, Infinity),
});
const spots = fc.array(spot, { minLength: 1, maxLength: 8 });

const straight = (a: Spot, b: Spot): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
const blocks = (a: Spot, b: Spot): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
const flat = (list: Spot[]): Float64Array => Float64Array.from(list.flatMap(({ x, y }) => [x, y]));
const tabulate = (clients: Spot[], sites: Spot[], measure: typeof straight): number[][] =>
  clients.map((client) => sites.map((site) => measure(client, site)));

function caseOf(
  [clients, sites = clients]: [Spot[], Spot[]?],
  distances: Distances,
  reach: number[][],
  between: Case['between'] = (i, k) => Math.min(...reach.map((row) => row[i] + row[k])),
): Case {
  const demands = Float64Array.from(clients, ({ demand }) => demand);
  const costs = Float64Array.from(sites, ({ cost }) => cost);
  // Some site must be able to open, and some client must want one.
  costs[0] = Math.min(costs[0], 50);
  demands[0] ||= 1;
  const firstClient = sites === clients ? 0 : sites.length;
  return { instance: { distances, demands, costs }, firstClient, reach, between };
}

function points(clients: Spot[], sites?: Spot[]): Case {
  const placed = sites ?? clients;
  const plane = { kind: 'points', geometry: 'euclidean', dimension: 2 } as const;
  return caseOf(
    [clients, sites],
    { ...plane, clients: flat(clients), sites: sites && flat(sites) },
    tabulate(clients, placed, straight),
    (i, k) => straight(placed[i], placed[k]),
  );
}

function matrix(reach: number[][], clients: Spot[], sites?: Spot[]): Case {
  const values = Float64Array.from(reach.flat());
  const mean: Case['between'] = (i, k) => (reach[i][k] + reach[k][i]) / 2;
  const distances = { kind: 'matrix', values, samePoints: !sites } as const;
  return caseOf([clients, sites], distances, reach, sites ? undefined : mean);
}

/** A path through the spots, which are as far apart as their x. */
function road(list: Spot[]): Case {
  const gap = (a: Spot, b: Spot): number => Math.abs(a.x - b.x);
  const order = range(list.length).sort((a, b) => list[a].x - list[b].x);
  const edges = order
    .slice(1)
    .map((v, at) => [order[at], v, gap(list[order[at]], list[v])] as const);
  const reach = tabulate(list, list, gap);
  const graph = graphFromEdges(list.length, edges);
  return caseOf([list], { kind: 'graph', graph }, reach, (i, k) => reach[i][k]);
}

function pairs(reach: number[][], clients: Spot[], sites: Spot[]): Case {
  const listed = reach
    .flatMap((row, j) => row.map((value, i) => ({ j, i, value })))
    .filter(({ value }) => value < Infinity);
  const distances = {
    kind: 'pairs',
    clients: Int32Array.from(listed, ({ j }) => j),
    sites: Int32Array.from(listed, ({ i }) => i),
    values: Float64Array.from(listed, ({ value }) => value),
  } as const;
  return caseOf([clients, sites], distances, reach);
}

function limited(whole: Case, maxDistance: number): Case {
  const reach = whole.reach.map((row) => row.map((d) => (d > maxDistance ? Infinity : d)));
  return { ...whole, reach, instance: { ...whole.instance, maxDistance } };
}

export const metricCases: fc.Arbitrary<Case> = fc.oneof(
  spots.map((list) => points(list)),
  spots.map((list) => points(list.map((one) => ({ ...one, demand: 2 })))),
  spots.map((list) => matrix(tabulate(list, list, blocks), list)),
  spots.map(road),
  fc.tuple(spots, spots).map(([clients, sites]) => points(clients, [...sites])),
  fc.tuple(spots, spots).map(([c, s]) => matrix(tabulate(c, s, blocks), c, [...s])),
);

const cells = fc.array(fc.oneof(fc.nat(4), fc.nat(99), fc.constant(Infinity)), {
  minLength: 64,
  maxLength: 64,
});

/** Missing pairs, one-way distances, broken triangles and a limit on distance. */
export const irregularCases: fc.Arbitrary<Case> = fc.oneof(
  fc.tuple(spots, spots, cells).map(([clients, sites, values]) => {
    const reach = clients.map((_, j) => sites.map((_, i) => values[8 * j + i]));
    return pairs(reach, clients, [...sites]);
  }),
  fc.tuple(spots, cells).map(([list, values]) => {
    const reach = list.map((_, j) => list.map((_, i) => (i === j ? 0 : values[8 * j + i])));
    return matrix(reach, list);
  }),
  fc.tuple(metricCases, fc.constantFrom(0, 2, 30)).map(([whole, limit]) => limited(whole, limit)),
);

/** Points on a line, each a site and a client of demand 1. */
export function line(...places: [x: number, cost: number][]): Case['instance'] {
  const clients = Float64Array.from(places, ([x]) => x);
  return {
    distances: { kind: 'points', geometry: 'euclidean', dimension: 1, clients },
    demands: new Float64Array(places.length).fill(1),
    costs: Float64Array.from(places, ([, cost]) => cost),
  };
}
