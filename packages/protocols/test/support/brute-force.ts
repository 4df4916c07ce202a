// Facility location from its definitions, for instances small enough to try every set of sites.
import { run } from '@roundtable/core';
import { type Graph, graphFromEdges, type Problem } from '@roundtable/metrics';
import {
  type Connection,
  type FacilityInstance,
  type FacilityOutput,
  type MetricInstance,
  type RulingSetName,
  rulingSets,
} from '../../src/index.js';
import type { Case } from './cases.js';
import { pairsOf, range, ranksOf } from './graphs.js';

/** Room for rounding where the two sides of a bound are summed in different orders. */
export const SLACK = 1e-9;

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export const openOf = (outputs: readonly Connection[]): number[] =>
  ranksOf(outputs.map(({ isOpen }) => isOpen));

export const usableSites = ({ instance: { costs } }: Case): number[] =>
  range(costs.length).filter((site) => costs[site] < Infinity);

export const distanceTo = (row: number[], open: readonly number[]): number =>
  Math.min(...open.map((site) => row[site]));

/** Σ w·value over the clients that have a demand. */
export const weighted = ({ instance: { demands } }: Case, values: readonly number[]): number =>
  sum(values.map((value, client) => demands[client] && demands[client] * value));

/** Infinity if a client is left out, even one without demand. */
export function costOf(problem: Case, open: readonly number[]): number {
  const distances = problem.reach.map((row) => distanceTo(row, open));
  if (distances.includes(Infinity)) return Infinity;
  return sum(open.map((site) => problem.instance.costs[site])) + weighted(problem, distances);
}

export const isFeasible = (problem: Case): boolean =>
  costOf(problem, usableSites(problem)) < Infinity;

export function optimumOf(problem: Case): number {
  const sites = usableSites(problem);
  const subsets = range(2 ** sites.length).map((mask) => sites.filter((_, at) => (mask >> at) & 1));
  return Math.min(...subsets.map((open) => costOf(problem, open)));
}

/** The least, over the k nearest clients, of (f + Σ w·D) / Σ w. */
export function radiusOf({ instance: { demands, costs }, reach }: Case, site: number): number {
  const clients = range(demands.length)
    .filter((client) => demands[client] > 0 && reach[client][site] < Infinity)
    .sort((a, b) => reach[a][site] - reach[b][site]);
  const over = (nearest: number[]): number =>
    (costs[site] + sum(nearest.map((j) => demands[j] * reach[j][site]))) /
    sum(nearest.map((j) => demands[j]));
  return Math.min(...clients.map((_, k) => over(clients.slice(0, k + 1))));
}

/** Steps 2 and 3. A node in no class has NaN. */
export function classGraph(
  radii: readonly number[],
  between: Case['between'],
): { classes: number[]; graph: Graph } {
  const r0 = Math.min(...radii.filter((r) => r > 0));
  const classOf = (r: number, top: number): number => (r < top ? 0 : 1 + classOf(r, 3 * top));
  const classes = radii.map((r) => (r < Infinity ? classOf(r, r0) : Number.NaN));
  const edges = pairsOf(radii.length).filter(
    ([i, k]) => classes[i] === classes[k] && between(i, k) <= radii[i] + radii[k],
  );
  return { classes, graph: graphFromEdges(radii.length, edges) };
}

export async function locate(
  instance: FacilityInstance,
  name: RulingSetName = 'super-fast',
  seed = 1,
): Promise<readonly FacilityOutput[]> {
  return (await run(rulingSets[name].facilityLocation, { instance, seed })).outputs;
}

export function instanceOf({ distances, clients, sites }: Problem): MetricInstance {
  return { distances, demands: clients.demands, costs: sites.costs as Float64Array };
}

/** A generated problem in the plane, with its distances written out. */
export function planeCase(problem: Problem): Case {
  if (problem.distances.kind !== 'points') throw new Error('The problem has no points.');
  const xy = problem.distances.clients;
  const between = (i: number, k: number): number =>
    Math.sqrt((xy[2 * i] - xy[2 * k]) ** 2 + (xy[2 * i + 1] - xy[2 * k + 1]) ** 2);
  const all = range(xy.length / 2);
  const reach = all.map((j) => all.map((i) => between(j, i)));
  return { instance: instanceOf(problem), firstClient: 0, reach, between };
}
