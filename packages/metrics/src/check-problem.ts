import { embeddings } from './geometry.js';
import { InputError } from './input-error.js';
import {
  hasSamePoints,
  limits,
  type PairDistances,
  type PointDistances,
  type Problem,
} from './problem.js';

/** Sums of squares and of products of larger numbers would overflow a double. */
const LARGEST = 1e100;

/** Throws an InputError for the first thing wrong with a problem that was built in code. */
export function checkProblem(problem: Problem): void {
  if (!(problem?.clients?.ids && problem.sites?.ids && problem.distances)) {
    throw new InputError(
      'This is not a problem. Build one with problemFromPoints or problemFromMatrix.',
    );
  }
  const { clients, sites, distances } = problem;
  checkSide('client', clients.ids, 'demand', clients.demands);
  checkSide('site', sites.ids, 'opening cost', sites.costs);
  checkAmounts('client', clients.ids, 'load', clients.loads);
  const limited = sites.capacities?.map((capacity) => (capacity === Infinity ? 0 : capacity));
  checkAmounts('site', sites.ids, 'capacity', limited);
  checkRuleData(problem);
  if (hasSamePoints(distances)) expectLength('sites', sites.ids.length, clients.ids.length);

  if (distances.kind === 'points') {
    checkPoints(distances, distances.clients, clients.ids);
    if (distances.sites) checkPoints(distances, distances.sites, sites.ids);
  } else if (distances.kind === 'graph') {
    const { n } = distances.graph;
    expectLength('vertices', distances.clients?.length ?? n, clients.ids.length);
    if (distances.sites)
      expectLength('vertices of sites', distances.sites.length, sites.ids.length);
    if ([distances.clients, distances.sites].some((side) => side?.some((v) => v < 0 || v >= n))) {
      throw new InputError(`A place is off the graph. Number vertices from 0 to ${n - 1}.`);
    }
  } else if (distances.kind === 'pairs') {
    checkPairs(problem, distances);
  } else {
    const width = sites.ids.length;
    expectLength('matrix cells', distances.values.length, clients.ids.length * width);
    checkDistances(problem, distances.values, (at) => [Math.floor(at / width), at % width]);
    if (distances.samePoints && sites.ids.some((_, at) => distances.values[at * (width + 1)])) {
      throw new InputError(
        'A matrix with samePoints needs a zero diagonal. Set samePoints to false.',
      );
    }
  }
}

function checkRuleData({ clients, sites, suppliers }: Problem): void {
  const stated = clients.reaches?.map((reach) => (reach === Infinity ? 0 : reach || 0));
  checkAmounts('client', clients.ids, 'reach', stated);
  checkAmounts('site', sites.ids, 'least load', sites.minLoads);
  checkAmounts('site', sites.ids, 'handling cost', sites.handlingCosts);
  if (sites.groups) expectLength('groups of sites', sites.groups.length, sites.ids.length);
  if (!suppliers) return;
  const { ids, nearest, distances } = suppliers;
  expectLength('nearest suppliers', nearest.length, sites.ids.length);
  const routed = distances.map((distance) => (distance === Infinity ? 0 : distance));
  checkAmounts('site', sites.ids, 'supplier distance', routed);
  const stray = nearest.findIndex((at, site) => distances[site] < Infinity && !(at in ids));
  if (stray >= 0) throw new InputError(`The supplier of site "${sites.ids[stray]}" has no id.`);
}

function expectLength(what: string, actual: number, expected: number): void {
  if (actual !== expected) {
    throw new InputError(`The problem has ${actual} ${what} where its ids call for ${expected}.`);
  }
}

function checkSide(
  side: string,
  ids: readonly string[],
  what: string,
  values?: Float64Array,
): void {
  if (ids.length === 0) throw new InputError(`The problem has no ${side}s. Give at least one.`);
  if (ids.length > limits.points) {
    throw new InputError(`The problem has ${ids.length} ${side}s; the limit is ${limits.points}.`);
  }
  const seen = new Set<string>();
  const repeated = ids.find((id) => seen.size === seen.add(id).size);
  if (repeated !== undefined) {
    throw new InputError(`Two ${side}s have the id "${repeated}". Give each its own.`);
  }
  checkAmounts(side, ids, what, values);
}

function checkAmounts(
  side: string,
  ids: readonly string[],
  what: string,
  values?: Float64Array,
): void {
  if (!values) return;
  expectLength(`${what.replace(/y$/, 'ie').replace(/ch$/, 'che')}s`, values.length, ids.length);
  const bad = values.findIndex((value) => !(value >= 0 && value <= LARGEST));
  if (bad >= 0) {
    throw new InputError(
      `The ${what} of ${side} "${ids[bad]}" is ${values[bad]}. Give a number from 0 to ${LARGEST}.`,
    );
  }
}

function checkPoints(points: PointDistances, values: Float64Array, ids: readonly string[]): void {
  const { geometry, dimension } = points;
  const isSpherical = geometry === 'great-circle' || geometry === 'GEO';
  if (!Object.hasOwn(embeddings, geometry) || !(isSpherical ? dimension === 2 : dimension >= 1)) {
    throw new InputError(`There is no geometry "${geometry}" in ${dimension} dimensions.`);
  }
  expectLength('coordinates', values.length, ids.length * dimension);
  const limitAt = (at: number): number =>
    geometry === 'great-circle' && at % 2 === 0 ? 90 : LARGEST;
  const bad = values.findIndex((value, at) => !(Math.abs(value) <= limitAt(at)));
  if (bad >= 0) {
    throw new InputError(
      `Point "${ids[Math.floor(bad / dimension)]}" has the coordinate ${values[bad]}. ` +
        `Give a number within ±${limitAt(bad)}.`,
    );
  }
}

function checkPairs(problem: Problem, { clients, sites, values }: PairDistances): void {
  const [clientIds, siteIds] = [problem.clients.ids, problem.sites.ids];
  expectLength('clients of pairs', clients.length, values.length);
  expectLength('sites of pairs', sites.length, values.length);
  const stray = clients.findIndex((client, at) => !(client in clientIds && sites[at] in siteIds));
  if (stray >= 0) throw new InputError(`Pair ${stray} refers to a client or site that has no id.`);
  checkDistances(problem, values, (at) => [clients[at], sites[at]]);
  const keys = new Float64Array(values.length).map(
    (_, at) => clients[at] * siteIds.length + sites[at],
  );
  const twice = keys.sort().find((key, at) => key === keys[at + 1]);
  if (twice !== undefined) {
    throw new InputError(
      `The distance from "${clientIds[Math.floor(twice / siteIds.length)]}" to ` +
        `"${siteIds[twice % siteIds.length]}" is given twice. Keep one.`,
    );
  }
}

function checkDistances(
  { clients, sites }: Problem,
  values: Float64Array,
  pairAt: (at: number) => [client: number, site: number],
): void {
  if (values.length > limits.cells) {
    throw new InputError(
      `The problem has ${values.length} distances; the limit is ${limits.cells}.`,
    );
  }
  for (let at = 0; at < values.length; at++) {
    if (values[at] >= 0 && (values[at] <= LARGEST || values[at] === Infinity)) continue;
    const [client, site] = pairAt(at);
    throw new InputError(
      `The distance from "${clients.ids[client]}" to "${sites.ids[site]}" is ${values[at]}. ` +
        `Give a number from 0 to ${LARGEST}, or Infinity for an unreachable pair.`,
    );
  }
}
