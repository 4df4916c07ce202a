// The result of free sites: that of an ordinary problem which has a site at each of their positions.
import { marksOn, type PointDistances, type Problem, spaceOf } from '@roundtable/metrics';
import type { FreeBest } from '../anywhere/best.js';
import { type Position, positionAt } from '../anywhere/surface.js';
import { boundAbove } from '../model/incumbent.js';
import { modelOf } from '../model/model.js';
import { costOf, planFor } from '../model/plan.js';
import { gapOf, OPTIMAL_GAP, type Progress, type Result } from '../question/answer.js';
import type { Terms } from '../question/terms.js';
import { compare } from './baseline.js';
import { thinned } from './build.js';
import { assignmentsOf, summariseSites } from './rows.js';

/**
 * Moving each free site to its nearest client at most doubles a distance. So this share of a bound
 * for sites at the clients holds for all positions.
 */
const ANYWHERE_SHARE = 0.5;

/** What the search for free sites adds to the result of sites at the clients. */
export interface FreeOutcome {
  readonly free: readonly Position[];
  readonly proof: Pick<FreeBest['proof'], 'prices' | 'bound'>;
  readonly history: FreeBest['history'];
  /** Absent until that search has begun. */
  readonly seconds?: number;
  readonly isCut?: boolean;
}

/** `start` is the result for sites at the clients, and `terms` has the one opening cost. */
export function freeResult(
  problem: Problem,
  terms: Terms,
  start: Result,
  { free, proof, history, seconds, isCut }: FreeOutcome,
): Result {
  const { open: count, openingCost, costPerDistance, keep, baseline } = terms;
  const points = problem.distances as PointDistances;
  const named = new Set([...(keep ?? []), ...(baseline ?? [])]);
  const own = [...problem.sites.ids.keys()].filter((site) => named.has(problem.sites.ids[site]));
  const ids = [...own.map((site) => problem.sites.ids[site]), ...newIds(problem, free.length)];
  const positions = [
    ...own.map((site) => positionAt(points.sites ?? points.clients, site)),
    ...free.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]),
  ];
  const distances = { ...points, sites: Float64Array.from(positions.flat()) };
  const model = modelOf(
    { clients: problem.clients, sites: { ids }, distances },
    { open: count, openingCost, costPerDistance, keep },
  );
  const plan = planFor(
    model,
    Int32Array.from([...model.kept, ...free.map((_, at) => own.length + at)]),
  );
  const isToday = new Set(baseline);
  const today =
    baseline &&
    planFor(
      model,
      Int32Array.from(ids.keys()).filter((site) => isToday.has(ids[site])),
    );
  const { cost, ...parts } = costOf(model, plan);
  const lowerBound = proof.bound;
  if (lowerBound > cost) throw boundAbove(lowerBound, cost);

  const gap = gapOf(cost, lowerBound);
  const held = (bound: number): number => Math.min(ANYWHERE_SHARE * bound, lowerBound);
  const heldIn = <Row extends Progress>(row: Row): Row => ({
    ...row,
    lowerBound: held(row.lowerBound),
  });
  const step = 'lagrangian' as const;
  const last = seconds === undefined ? [] : [{ step, cost, lowerBound }];
  const steps = [
    ...start.steps.map(heldIn),
    ...last.map((row) => ({ ...row, ...(isCut && { isCut }) })),
  ];
  const unproven = steps.some((row) => row.isCut) ? 'time-limit' : 'feasible';
  const nearestTo = nearestPlaces(problem, distances.sites);
  return {
    ...start,
    format: 2,
    cost,
    openingCost: parts.openingCost,
    connectionCost: parts.connectionCost,
    lowerBound,
    gap,
    status: gap <= OPTIMAL_GAP ? 'optimal' : unproven,
    open: Array.from(plan.open, (site) => ids[site]),
    assignments: assignmentsOf(model, plan),
    sites: summariseSites(model, plan).map((summary, at) => {
      const site = plan.open[at];
      const [first, second] = positions[site];
      return {
        ...summary,
        ...(points.geometry === 'euclidean'
          ? { x: first, y: second }
          : { lat: first, lon: second }),
        near: site < own.length ? summary.id : nearestTo(site),
      };
    }),
    ...(today && { baseline: compare(model, plan, { plan: today, isFeasible: true }) }),
    protocol: {
      ...start.protocol,
      alphaBound: held(start.protocol.alphaBound),
      lemmaBound: held(start.protocol.lemmaBound),
    },
    steps,
    convergence: thinned([
      ...start.convergence.map(heldIn),
      ...history.slice(0, -1).map((row) => ({ step, ...row })),
      ...last,
    ]).map(neverFalling()),
    certificate: {
      prices: problem.clients.ids.map((_, client) => proof.prices[client] ?? 0),
      bound: lowerBound,
      restsOnHighs: false,
    },
    timing: {
      ...start.timing,
      ...(seconds !== undefined && { [step]: (start.timing[step] ?? 0) + seconds }),
      total: start.timing.total + (seconds ?? 0),
    },
  };
}

function neverFalling(): (row: Progress) => Progress {
  let lowerBound = 0;
  return (row) => {
    lowerBound = Math.max(lowerBound, row.lowerBound);
    return { ...row, lowerBound };
  };
}

/** `new-1`, `new-2` and so on, without those that the problem uses. */
function newIds({ clients, sites }: Problem, count: number): string[] {
  const used = new Set([...clients.ids, ...sites.ids]);
  const ids: string[] = [];
  for (let number = 1; ids.length < count; number++) {
    if (!used.has(`new-${number}`)) ids.push(`new-${number}`);
  }
  return ids;
}

/** For each of these positions, the id of the problem's nearest client or site. */
function nearestPlaces(problem: Problem, positions: Float64Array): (at: number) => string {
  const points = problem.distances as PointDistances;
  const ids = problem.clients.ids.concat(points.sites ? problem.sites.ids : []);
  const sites = new Float64Array(2 * ids.length);
  sites.set(points.clients);
  sites.set(points.sites ?? [], points.clients.length);
  const space = spaceOf({ ...points, clients: positions, sites }, positions.length / 2, ids.length);
  const marks = marksOn(space.n, ids.keys());
  return (at) => ids[space.toSites.row(space.firstClient + at).nearest(marks)?.rank ?? 0];
}
