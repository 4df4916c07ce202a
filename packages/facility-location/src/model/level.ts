// A level is the question asked of cells of clients and of a few sites in each. Its plans and prices
// prove nothing until they are carried over to the real model and evaluated there.
import { type PointDistances, spaceOf } from '@roundtable/metrics';
import { union } from './candidates.js';
import { type Cells, clientCells } from './cells.js';
import { allowedMarks, type Model, modelOn, rowOfClient } from './model.js';
import { spreadOut } from './rough.js';

/** With no more sites than this to a cell, a level has them all. */
const SITES_PER_CELL = 1;

export class Level {
  /** By the level's site: the real one, ascending. */
  readonly sites: Int32Array;
  /** By the level's node: the rank of the real place at which, or next to which, it stands. */
  readonly ranks: Int32Array;
  readonly cellCount: number;
  /** Some cell has clients at more than one place. */
  readonly mayBeFiner: boolean;
  /** By real client: the level's client that stands for it, or -1 if it does not matter. */
  private readonly standIns: Int32Array;
  private readonly distances: PointDistances;

  /**
   * About `count` cells, with `extra` among the sites. A cell's client is at its centre of weight, or
   * with `isOnPlaces` at the real client nearest to that.
   */
  constructor(
    private readonly real: Model,
    count: number,
    extra: Iterable<number>,
    isOnPlaces: boolean,
  ) {
    const points = real.distances as PointDistances;
    const { dimension } = points;
    const tree = clientCells(real, importanceIn(real));
    const cells = widestHalved(tree, count);
    const central = Int32Array.from(cells, (cell) => centralClient(tree, cell));
    const sites = union(real.kept, extra, sitesOfCells(real, tree, cells, central));
    // The protocol needs only one node for a place that is both client and site.
    const isShared = isOnPlaces && !points.sites;
    this.sites = isShared ? union(sites, central) : sites;
    this.cellCount = cells.length;
    this.mayBeFiner = cells.some((cell) => tree.radius[cell] > 0);
    const clients = isShared ? this.sites : central;
    this.ranks = isShared
      ? clients
      : Int32Array.from([...sites, ...central.map((client) => real.space.firstClient + client)]);

    const numbers = isShared ? this.fromReal(central) : central.map((_, at) => at);
    const places = placesOf(points.clients, clients, dimension);
    this.standIns = new Int32Array(real.weights.length).fill(-1);
    for (const [at, cell] of cells.entries()) {
      const members = tree.members.subarray(tree.start[cell], tree.end[cell]);
      for (const client of members) this.standIns[client] = numbers[at];
      if (!isOnPlaces) moveToMean(places.subarray(at * dimension), points, tree, cell);
    }
    this.distances = {
      ...points,
      clients: places,
      sites: isShared ? undefined : placesOf(points.sites ?? points.clients, sites, dimension),
    };
  }

  /** The real model, or one with the same places and other costs, on this level. */
  modelFor(real: Model): Model {
    const { sites, distances } = this;
    const { capacity, penalties } = real;
    const weights = this.summed(real.weights);
    const costs = {
      ...real,
      siteIds: Array.from(sites, (site) => real.siteIds[site]),
      clientIds: Array.from(weights, (_, at) => `cell ${at + 1}`),
      openingCosts: this.ofSites(real.openingCosts),
      costs: this.ofSites(real.costs),
      kept: [...this.fromReal(Int32Array.from(real.kept))],
      demands: this.summed(real.demands),
      weights,
      penalties: penalties && this.summed(penalties),
      // A cell is many clients, which may well go to different sites.
      capacity: capacity && {
        ...capacity,
        limits: this.ofSites(capacity.limits),
        loads: this.summed(capacity.loads),
        isSplit: true,
      },
      isIntegral: false,
    };
    const space = spaceOf(distances, weights.length, sites.length);
    return { ...modelOn({ ...costs, stated: costs }, distances, space, 0), isLevel: true };
  }

  toReal(open: Int32Array): Int32Array {
    return open.map((site) => this.sites[site]);
  }

  /** For sites that the level has. */
  fromReal(open: Int32Array): Int32Array {
    const numbers = new Map(Array.from(this.sites, (site, at) => [site, at]));
    return open.map((site) => numbers.get(site) ?? -1);
  }

  /** Values by the level's site as values by real site, with `otherwise` for those that it lacks. */
  bySite(values: Float64Array, otherwise: number): Float64Array {
    const real = new Float64Array(this.real.costs.length).fill(otherwise);
    for (const [at, site] of this.sites.entries()) real[site] = values[at];
    return real;
  }

  /** The other way round. */
  ofSites(values: Float64Array): Float64Array {
    return placesOf(values, this.sites, 1);
  }

  /** Amounts by real client, as amounts by cell. */
  summed(amounts: Float64Array): Float64Array {
    const { standIns, distances } = this;
    const sums = new Float64Array(distances.clients.length / distances.dimension);
    for (let client = 0; client < amounts.length; client++) {
      if (standIns[client] >= 0) sums[standIns[client]] += amounts[client];
    }
    return sums;
  }

  /** Shares the price of each cell among its clients, in proportion to `shares`. */
  shared(prices: Float64Array, shares: Float64Array): Float64Array {
    const { standIns } = this;
    const totals = this.summed(shares);
    return shares.map((share, client) =>
      share > 0 && standIns[client] >= 0
        ? prices[standIns[client]] * (share / totals[standIns[client]])
        : 0,
    );
  }
}

const alike = new WeakMap<Int32Array, Float64Array>();

/** By client: what its price goes by, and so how much it counts in a cell. */
export function importanceIn(model: Model): Float64Array {
  const { travel, weights, penalties, capacity, clients } = model;
  if (travel === 'summed') return weights;
  const ones = alike.get(clients) ?? weights.map(() => 1);
  alike.set(clients, ones);
  return penalties ?? capacity?.loads ?? ones;
}

/** Cells that hold every point, by always halving those with the most weight × radius. */
function widestHalved(tree: Cells, count: number): number[] {
  const urgency = (cell: number): number => tree.weight[cell] * tree.radius[cell];
  let cells = [0];
  while (cells.length < count) {
    cells.sort((a, b) => urgency(b) - urgency(a) || tree.radius[b] - tree.radius[a] || a - b);
    // Halves have less than half the urgency of their whole, so all these come before them.
    const due = urgency(cells[0]) / 2;
    const room = count - cells.length;
    const halves = cells.flatMap((cell, at) => {
      if (at >= room || urgency(cell) < due || tree.radius[cell] === 0) return cell;
      const half = tree.halve(cell);
      return [half, half + 1];
    });
    if (halves.length === cells.length) break;
    cells = halves;
  }
  return cells.sort((a, b) => tree.start[a] - tree.start[b]);
}

function centralClient(tree: Cells, cell: number): number {
  let central = tree.start[cell];
  let least = Infinity;
  for (let at = central; at < tree.end[cell]; at++) {
    const squared = tree.squaredFromCentre(cell, at);
    if (squared >= least) continue;
    least = squared;
    central = at;
  }
  return tree.members[central];
}

/** Of each cell, the most central site. Where sites differ, also the cheapest and the largest. */
function sitesOfCells(
  real: Model,
  tree: Cells,
  cells: readonly number[],
  central: Int32Array,
): Iterable<number> {
  const { sites, costs, capacity, sitesWanted, space } = real;
  if (sites.length <= SITES_PER_CELL * cells.length) return sites;
  const allowed = allowedMarks(real);
  const isKept = new Set(real.kept);
  const free = sites.filter((site) => !isKept.has(site));
  const ranks = [costs, capacity?.limits.map((limit) => -limit)].filter(
    (rank): rank is Float64Array => free.some((site) => rank && rank[site] !== rank[free[0]]),
  );
  const chosen = new Set<number>();
  for (const [at, cell] of cells.entries()) {
    const nearest = rowOfClient(real, central[at]).nearest(allowed);
    if (!nearest) continue;
    chosen.add(nearest.rank);
    if (ranks.length === 0) continue;
    const radius = space.toSites.embedded?.embedding.distance(tree.radius[cell] ** 2) ?? 0;
    const hits = rowOfClient(real, central[at]).within(allowed, nearest.distance + radius);
    const around = hits.ranks.subarray(0, hits.count);
    for (const rank of ranks) {
      chosen.add(around.reduce((a, b) => (rank[b] < rank[a] ? b : a), nearest.rank));
    }
  }
  // Many clients may be at few places, or far from the sites.
  return chosen.size < 2 * sitesWanted
    ? union(chosen, spreadOut(real, sites, 2 * sitesWanted))
    : chosen;
}

function placesOf(values: Float64Array, indexes: Int32Array, width: number): Float64Array {
  return new Float64Array(indexes.length * width).map(
    (_, at) => values[indexes[Math.floor(at / width)] * width + (at % width)],
  );
}

/** Moves `place`, which is one of the cell's, to their weighted mean. That is near enough on a globe. */
function moveToMean(place: Float64Array, points: PointDistances, tree: Cells, cell: number): void {
  const { dimension, geometry, clients } = points;
  // TSPLIB's degrees and minutes have no mean.
  if (geometry === 'GEO' || !(tree.weight[cell] > 0)) return;
  for (let axis = 0; axis < dimension; axis++) {
    const isLongitude = geometry === 'great-circle' && axis === 1;
    let moment = 0;
    for (let at = tree.start[cell]; at < tree.end[cell]; at++) {
      const offset = clients[tree.members[at] * dimension + axis] - place[axis];
      moment += tree.weights[at] * (isLongitude ? offset - 360 * Math.round(offset / 360) : offset);
    }
    place[axis] += moment / tree.weight[cell];
  }
}
