import type { PointDistances } from '@roundtable/metrics';
import type { Positions } from './boxes.js';
import { formulas } from './formulas.js';
import { loadsByHalving } from './point-loads.js';
import type { Ruler, Search } from './ruler.js';

/** Sorts sites along one axis, so that a search scans a window and no matrix is needed. */
export function pointRuler(points: PointDistances): Ruler {
  const formula = formulas[points.geometry];
  const clients = placesOf(points.clients, points.dimension);
  const sites = points.sites ? placesOf(points.sites, points.dimension) : clients;
  // GEO's formula puts a point 1 km from itself.
  const isItself = (client: number, site: number): boolean => clients === sites && client === site;
  const distance = (client: number, site: number): number =>
    isItself(client, site) ? 0 : formula.distance(clients[client], sites[site]);

  const from = clients.map(formula.position);
  const positions = sites === clients ? from : sites.map(formula.position);

  function among(chosen: readonly number[]): Search {
    const width = positions[0].length;
    const axis = widestAxis(positions);
    const sorted = chosen.toSorted((a, b) => positions[a][axis] - positions[b][axis]);
    // Copies lie in memory in the order of the scan.
    const places = sorted.map((site) => [...sites[site]]);
    const flat = Float64Array.from(sorted.flatMap((site) => positions[site]));
    const keys = Float64Array.from(sorted, (site) => positions[site][axis]);

    return (client, radius, visit) => {
      const centre = from[client];
      const span = formula.span(radius) * (1 + 1e-9);
      const start = countWhile(keys, (key) => centre[axis] - key > span);
      const end = countWhile(keys, (key) => key - centre[axis] <= span);
      for (let at = start; at < end; at++) {
        let squared = 0;
        for (let along = 0; along < width; along++) {
          const offset = flat[at * width + along] - centre[along];
          squared += offset * offset;
        }
        if (squared > span * span) continue;
        const found = isItself(client, sorted[at])
          ? 0
          : formula.distance(clients[client], places[at]);
        if (found <= radius) visit(sorted[at], found);
      }
    };
  }
  const origins = flattened(from);
  const ends = { clients: origins, sites: sites === clients ? origins : flattened(positions) };
  const loads = loadsByHalving(ends, distance, formula);
  return {
    distance,
    among,
    loads,
    doubt: formula.doubt,
    overshoot: overshootOf(points),
    isWhole: formula.isWhole,
  };
}

/** What is lost in reading a coordinate: a micrometre on the globe, else its last digit. */
function overshootOf({ geometry, dimension, clients, sites = clients }: PointDistances): number {
  if (geometry !== 'euclidean') return geometry === 'great-circle' ? 1e-9 : 0;
  let extent = 0;
  for (const values of [clients, sites])
    for (const value of values) extent = Math.max(extent, Math.abs(value));
  return dimension * 2 ** -52 * extent;
}

function flattened(positions: readonly number[][]): Positions {
  const width = positions[0].length;
  const values = new Float64Array(positions.length * width);
  return { values: values.map((_, at) => positions[Math.floor(at / width)][at % width]), width };
}

function placesOf(coordinates: Float64Array, dimension: number): number[][] {
  return Array.from({ length: coordinates.length / dimension }, (_, at) =>
    Array.from(coordinates.subarray(at * dimension, (at + 1) * dimension)),
  );
}

/** By the middle half of the points, so that one outlier does not decide. */
function widestAxis(positions: readonly number[][]): number {
  const quarter = Math.floor(positions.length / 4);
  const spreads = positions[0].map((_, axis) => {
    const values = Float64Array.from(positions, (position) => position[axis]).sort();
    return values[values.length - 1 - quarter] - values[quarter];
  });
  return spreads.indexOf(Math.max(...spreads));
}

/** Binary search: how many items lead the list, given that those that pass come first. */
function countWhile<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
