import type { Result, SiteSummary } from '@roundtable/facility-location';
import type { Geometry, Problem } from '@roundtable/metrics';

export interface Sample {
  readonly title: string;
  readonly problem: Problem;
  readonly result: Result;
}

export interface Sketch {
  readonly points: readonly (readonly number[])[];
  readonly geometry?: Geometry;
  readonly names?: readonly string[];
  readonly demands?: readonly number[];
  /** The point that serves each point. By default the first serves them all. */
  readonly servedBy?: (point: number) => number;
}

const OPENING_COST = 100;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** A plan made up without the solver, so that a test decides what the page has to show. */
export function samplePlan(sketch: Sketch): Sample {
  const { points, geometry = 'euclidean', servedBy = () => 0 } = sketch;
  const ids = sketch.names ?? points.map((_, point) => String(point + 1));
  const demands = Float64Array.from(sketch.demands ?? points.map(() => 1));
  const served = new Map<number, number[]>();
  const assignments = points.map((coordinates, point) => {
    const site = servedBy(point);
    if (!served.has(site)) served.set(site, []);
    served.get(site)?.push(point);
    const distance = Math.hypot(...coordinates.map((value, axis) => value - points[site][axis]));
    return { client: ids[point], site: ids[site], distance };
  });
  const sites = [...served]
    .sort(([a], [b]) => a - b)
    .map(([site, clients]): SiteSummary => {
      const demand = total(clients.map((client) => demands[client]));
      const distances = clients.map((client) => assignments[client].distance);
      const connectionCost = total(clients.map((client, at) => demands[client] * distances[at]));
      return {
        id: ids[site],
        clients: clients.length,
        demand,
        meanDistance: connectionCost / demand,
        longestDistance: distances.reduce((a, b) => Math.max(a, b)),
        openingCost: OPENING_COST,
        connectionCost,
      };
    });
  const clients = Float64Array.from(points.flat());
  return {
    title: 'Sample plan',
    problem: {
      clients: { ids, demands },
      sites: { ids },
      distances: { kind: 'points', geometry, dimension: points[0].length, clients },
    },
    result: resultOf(sites, assignments),
  };
}

function resultOf(sites: readonly SiteSummary[], assignments: Result['assignments']): Result {
  const openingCost = OPENING_COST * sites.length;
  const connectionCost = total(sites.map((site) => site.connectionCost));
  const cost = openingCost + connectionCost;
  const lowerBound = 0.99 * cost;
  const run = { cost: 1.25 * cost, rounds: 40, messages: 1200 };
  const steps: Result['steps'] = [
    { step: 'protocol', lowerBound: 0.5 * cost, ...run },
    { step: 'local-search', cost, lowerBound: 0.5 * cost },
    { step: 'lagrangian', cost, lowerBound },
  ];
  return {
    format: 1,
    cost,
    openingCost,
    connectionCost,
    lowerBound,
    gap: 0.01,
    status: 'feasible',
    open: sites.map((site) => site.id),
    assignments,
    sites,
    protocol: { rulingSet: 'luby', words: 2400, alphaBound: 0.5 * cost, lemmaBound: 0, ...run },
    steps,
    convergence: steps,
    certificate: { prices: [], bound: lowerBound, restsOnHighs: false },
    warnings: [],
    timing: {},
  };
}

/** Two sites with a client each, and a client in the middle of the map. It costs 1,000. */
export function fiveTowns(
  names: readonly string[] = ['West', 'Évry', 'Middle', 'Hill', 'East'],
): Sample {
  return samplePlan({
    names,
    points: [
      [0, 0],
      [0, 30],
      [40, 0],
      [80, -30],
      [80, 0],
    ],
    demands: [1, 2, 5, 18, 1],
    servedBy: (point) => (point < 3 ? 0 : 4),
  });
}

/** A grid of points in which every run of `perSite` shares a site. */
export function gridPlan(count: number, perSite: number): Sample {
  const columns = Math.ceil(Math.sqrt(count));
  return samplePlan({
    points: Array.from({ length: count }, (_, at) => [at % columns, Math.floor(at / columns)]),
    servedBy: (point) => point - (point % perSite),
  });
}
