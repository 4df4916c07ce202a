// The rows of values.tsv as problems. The files are in their authors' own layouts.
import { readFileSync } from 'node:fs';
import type { Terms } from '@roundtable/facility-location';
import { readProblem } from '@roundtable/formats';
import {
  type Problem,
  problemFromMatrix,
  problemFromPairs,
  problemFromPoints,
} from '@roundtable/metrics';

export interface Posed {
  readonly problem: Problem;
  readonly terms: Terms;
}

/** The radii of mclp-cities are metres on a sphere of the first size, and ours km on the second. */
const EARTH = { theirs: 6_378_100, ours: 6371.0088 };

const listOf = <Item>(length: number, item: (at: number) => Item): Item[] =>
  Array.from({ length }, (_, at) => item(at));

/** Takes the file's numbers in order. The word `capacity` stands for the given one. */
function numbersIn(path: string, capacity = 0): (count: number) => number[] {
  const words = readFileSync(path, 'latin1').replaceAll('\0', ' ').trim().split(/\s+/);
  const numbers = words.map((word) => (word === 'capacity' ? capacity : Number(word)));
  let at = 0;
  return (count) => {
    at += count;
    return numbers.slice(at - count, at);
  };
}

/** `costs` are for a whole client, a row for each. */
function table(costs: number[][], loads: number[], sites: number[][]): Problem {
  return problemFromMatrix(costs, {
    clients: loads.map((load) => ({ load })),
    sites: sites.map(([capacity, cost], at) => ({ id: `s${at + 1}`, capacity, cost })),
  });
}

function withOpeningCosts(path: string, capacity: number): Problem {
  const take = numbersIn(path, capacity);
  const [first, second] = take(2);
  if (path.includes('orlib-cap')) {
    const sites = listOf(first, () => take(2));
    const rows = listOf(second, () => take(first + 1));
    return table(
      rows.map((row) => row.slice(1)),
      rows.map(([load]) => load),
      sites,
    );
  }
  if (path.includes('diaz-fernandez')) {
    const [rows, loads] = [listOf(first, () => take(second)), take(first)];
    const [costs, capacities] = [take(second), take(second)];
    return table(
      rows,
      loads,
      listOf(second, (at) => [capacities[at], costs[at]]),
    );
  }
  if (path.includes('avella-boccia')) {
    const [loads, capacities, costs] = [take(first), take(second), take(second)];
    const columns = listOf(second, () => take(first));
    const rows = loads.map((load, client) => columns.map((column) => load * column[client]));
    return table(
      rows,
      loads,
      listOf(second, (at) => [capacities[at], costs[at]]),
    );
  }
  const [sites, loads] = [listOf(first, () => take(2)), take(second)];
  const columns = listOf(first, () => take(second));
  return table(
    listOf(second, (client) => columns.map((column) => column[client])),
    loads,
    sites,
  );
}

function medians(path: string): Problem {
  const take = numbersIn(path);
  if (!path.includes('pmedcap')) {
    const points = listOf(take(2)[0], () => take(4));
    return problemFromPoints(points.map(([x, y, capacity, load]) => ({ x, y, capacity, load })));
  }
  const [, , count, , capacity] = take(5);
  const points = listOf(count, () => take(4));
  const rows = points.map(([, x, y]) =>
    points.map(([, u, v]) => Math.floor(Math.hypot(x - u, y - v))),
  );
  return problemFromMatrix(rows, { clients: points.map(([, , , load]) => ({ load, capacity })) });
}

function covering(path: string): Problem {
  const lines = readFileSync(path, 'latin1')
    .trim()
    .split(/\s*\n\s*/);
  const rows = lines.map((line) => line.split(/\s+/).map(Number));
  if (path.includes('mclp-sjc')) {
    return problemFromPoints(rows.slice(1).map(([x, y, demand]) => ({ x, y, demand })));
  }
  const [places, demands] = [2, 1].map((width) =>
    rows.filter((row) => row.length === width && row.every(Number.isFinite)),
  );
  return problemFromPoints(places.map(([lat, lon], at) => ({ lat, lon, demand: demands[at][0] })));
}

/** Pairs at distance 0, and a cost for each site. */
function weightedCover(path: string): Problem {
  const take = numbersIn(path);
  const [clientCount, siteCount] = take(2);
  const sites = take(siteCount).map((cost, at) => ({ id: `s${at + 1}`, cost }));
  const pairs = listOf(clientCount, (client) =>
    take(take(1)[0]).map((site) => ({ client: `c${client + 1}`, site: `s${site}`, distance: 0 })),
  );
  return problemFromPairs(pairs.flat(), { sites });
}

/** Under captions: the sites' costs, the clients' demands, and for each site a row of whom it covers. */
function budgetedCover(path: string): Problem {
  const [costs, demands, covers] = readFileSync(path, 'latin1')
    .split(/^.*[a-z].*$/m)
    .filter((block) => block.trim())
    .map((block) => block.trim().split(/\s+/).map(Number));
  const rows = demands.map((_, client) =>
    costs.map((_, site) => (covers[site * demands.length + client] ? 0 : Infinity)),
  );
  return problemFromMatrix(rows, {
    clients: demands.map((demand) => ({ demand })),
    sites: costs.map((cost, at) => ({ id: `s${at + 1}`, cost })),
  });
}

export async function pose(kind: string, path: string, parameters: string): Promise<Posed> {
  const given = (name: string): number =>
    Number(new RegExp(`\\b${name}=([\\d.]+)`).exec(parameters)?.[1]);
  const open = given('p');
  if (kind.startsWith('cflp')) {
    const terms = { capacitated: true, split: kind === 'cflp-split' };
    return { problem: withOpeningCosts(path, given('capacity')), terms };
  }
  if (kind === 'weighted-cover') return { problem: weightedCover(path), terms: {} };
  if (kind === 'budgeted-cover') {
    const terms: Terms = { objective: 'coverage', maxDistance: 0, budget: given('budget') };
    return { problem: budgetedCover(path), terms };
  }
  if (kind === 'cap-p-median')
    return { problem: medians(path), terms: { capacitated: true, open } };
  if (kind === 'p-center') {
    const { problem } = await readProblem(path);
    const isExact = parameters.includes('exact') && problem.distances.kind === 'points';
    const distances = { ...problem.distances, ...(isExact && { geometry: 'euclidean' as const }) };
    return { problem: { ...problem, distances }, terms: { objective: 'worst', open } };
  }
  const maxDistance = given('radius') * (path.includes('cities') ? EARTH.ours / EARTH.theirs : 1);
  const terms: Terms =
    kind === 'set-cover' ? { objective: 'fewest' } : { objective: 'coverage', open };
  return { problem: covering(path), terms: { ...terms, maxDistance } };
}
