import type { Metric } from '@roundtable/metrics';
import type { Model } from './model.js';

export type Embedded = NonNullable<Metric['embedded']>;

/** A cut leaves at least this share of a cell's width on either side, so the tree stays shallow. */
const LEAST_SIDE = 0.2;

/**
 * Points in nested cells, each halved at its centre of weight when its halves are first asked for.
 * A cell is a number, 0 for the whole, and holds the points from `start` up to `end`.
 */
export class Cells {
  /** These three list the points in the order of the cells. */
  readonly members: Int32Array;
  readonly weights: Float64Array;
  readonly coordinates: Float64Array;
  readonly dimension: number;
  /** The rest go by cell, and are replaced as the tree grows. */
  start: Int32Array = new Int32Array(0);
  end: Int32Array = new Int32Array(0);
  weight: Float64Array = new Float64Array(0);
  centres: Float64Array = new Float64Array(0);
  /** No point lies further from the centre. It is 0 only if all lie at the centre itself. */
  radius: Float64Array = new Float64Array(0);
  count = 0;
  private firstHalf: Int32Array = new Int32Array(0);

  /** Member m has the rank `firstRank + m`, and weighs `weights[m]`, or nothing. */
  constructor(
    { coordinates, dimension }: Embedded,
    members: Int32Array,
    firstRank: number,
    weights?: Float64Array,
  ) {
    this.dimension = dimension;
    this.members = members.slice();
    this.weights = new Float64Array(members.length);
    this.coordinates = new Float64Array(members.length * dimension);
    for (let at = 0; at < members.length; at++) {
      this.weights[at] = weights?.[members[at]] ?? 0;
      for (let axis = 0; axis < dimension; axis++) {
        this.coordinates[at * dimension + axis] =
          coordinates[(firstRank + members[at]) * dimension + axis];
      }
    }
    this.add(0, members.length);
  }

  /** The first half of a cell whose radius is not 0. The second is the next number. */
  halve(cell: number): number {
    if (this.firstHalf[cell] > 0) return this.firstHalf[cell];
    const { coordinates, dimension } = this;
    const { axis, cut } = this.cutThrough(cell);
    let middle = this.start[cell];
    for (let at = middle; at < this.end[cell]; at++) {
      if (coordinates[at * dimension + axis] <= cut) this.swap(at, middle++);
    }
    const half = this.add(this.start[cell], middle);
    this.add(middle, this.end[cell]);
    this.firstHalf[cell] = half;
    return half;
  }

  /** The square of the way from a cell's centre to the point at `at`. */
  squaredFromCentre(cell: number, at: number): number {
    const { coordinates, centres, dimension } = this;
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = coordinates[at * dimension + axis] - centres[cell * dimension + axis];
      squared += offset * offset;
    }
    return squared;
  }

  /** Across the widest axis, with points on both sides. */
  private cutThrough(cell: number): { axis: number; cut: number } {
    const { coordinates, dimension } = this;
    let widest = { axis: 0, low: 0, high: 0 };
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = this.start[cell], end = this.end[cell]; at < end; at++) {
        const value = coordinates[at * dimension + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high - low > widest.high - widest.low) widest = { axis, low, high };
    }
    const { axis, low, high } = widest;
    const side = LEAST_SIDE * (high - low);
    const cut = Math.max(low + side, Math.min(high - side, this.centres[cell * dimension + axis]));
    return { axis, cut: cut < high ? cut : low };
  }

  private swap(one: number, other: number): void {
    const { members, weights, coordinates, dimension } = this;
    const member = members[one];
    members[one] = members[other];
    members[other] = member;
    exchange(weights, one, other);
    for (let axis = 0; axis < dimension; axis++) {
      exchange(coordinates, one * dimension + axis, other * dimension + axis);
    }
  }

  private add(start: number, end: number): number {
    const { weights, coordinates, dimension } = this;
    if (this.count === this.start.length) this.grow();
    const cell = this.count++;
    let weight = 0;
    for (let at = start; at < end; at++) weight += weights[at];
    for (let axis = 0; axis < dimension; axis++) {
      // Offsets from one of the points keep their digits, and are 0 where all are at one place.
      const origin = coordinates[start * dimension + axis];
      let moment = 0;
      for (let at = start; at < end; at++) {
        const share = weight > 0 ? weights[at] / weight : 1 / (end - start);
        moment += share * (coordinates[at * dimension + axis] - origin);
      }
      this.centres[cell * dimension + axis] = origin + moment;
    }
    let farthest = 0;
    for (let at = start; at < end; at++) {
      farthest = Math.max(farthest, this.squaredFromCentre(cell, at));
    }
    this.start[cell] = start;
    this.end[cell] = end;
    this.weight[cell] = weight;
    this.radius[cell] = Math.sqrt(farthest);
    return cell;
  }

  private grow(): void {
    const room = 2 * this.count + 256;
    this.start = lengthened(this.start, new Int32Array(room));
    this.end = lengthened(this.end, new Int32Array(room));
    this.firstHalf = lengthened(this.firstHalf, new Int32Array(room));
    this.weight = lengthened(this.weight, new Float64Array(room));
    this.radius = lengthened(this.radius, new Float64Array(room));
    this.centres = lengthened(this.centres, new Float64Array(room * this.dimension));
  }
}

function exchange(values: Float64Array, one: number, other: number): void {
  const value = values[one];
  values[one] = values[other];
  values[other] = value;
}

export function lengthened<Column extends Int32Array | Float64Array>(
  old: Column,
  longer: Column,
): Column {
  longer.set(old);
  return longer;
}

/** By the list that they hold, and then by their weights. Models that share both share the cells. */
const known = new WeakMap<Int32Array, WeakMap<object, Cells>>();

function cellsOf(model: Model, members: Int32Array, first: number, weights?: Float64Array): Cells {
  const byWeights = known.get(members) ?? new WeakMap<object, Cells>();
  const key = weights ?? members;
  const cells = byWeights.get(key) ?? new Cells(embeddedIn(model), members, first, weights);
  known.set(members, byWeights.set(key, cells));
  return cells;
}

/** Up to this many points are worked on one by one. */
export const FEW_POINTS = 8000;

/** Whether loads are bounded by cells: among many points, and on the levels that stand for them. */
export const hasCells = ({ space, clients, isLevel }: Model): boolean =>
  space.toSites.embedded !== undefined && (isLevel || clients.length >= FEW_POINTS);

export function embeddedIn({ space }: Model): Embedded {
  if (!space.toSites.embedded) throw new TypeError('Only points have cells.');
  return space.toSites.embedded;
}

export const clientCells = (model: Model, weights = model.weights): Cells =>
  cellsOf(model, model.clients, model.space.firstClient, weights);

export const siteCells = (model: Model): Cells => cellsOf(model, model.sites, 0);
