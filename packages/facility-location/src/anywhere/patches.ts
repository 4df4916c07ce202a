// Patches cover every position that could have the highest load.
import type { Field } from './field.js';
import { between, type Surface, type Vector } from './surface.js';

/** A side of at most this share of its coordinates is not halved, as rounding would blur the halves. */
const LEAST_SIDE = 1e-13;

/** A rectangle of the plane, or of one face of a cube as it is seen on the globe from its centre. */
export class Patch {
  readonly centre: Vector;
  readonly corners: readonly Vector[];
  /** No point of it is further from the centre, in a straight line. */
  readonly radius: number;

  constructor(
    private readonly surface: Surface,
    private readonly face: number,
    private readonly low: readonly [number, number],
    private readonly high: readonly [number, number],
  ) {
    this.centre = this.vectorAt((low[0] + high[0]) / 2, (low[1] + high[1]) / 2);
    this.corners = [
      this.vectorAt(low[0], low[1]),
      this.vectorAt(low[0], high[1]),
      this.vectorAt(high[0], low[1]),
      this.vectorAt(high[0], high[1]),
    ];
    this.radius = Math.max(...this.corners.map((corner) => between(corner, this.centre)));
  }

  /** Across its longer side, or none if it is too small. */
  halves(): Patch[] {
    const { surface, face, low, high } = this;
    const axis = high[0] - low[0] >= high[1] - low[1] ? 0 : 1;
    const size = surface.isGlobe ? 1 : Math.max(Math.abs(low[axis]), Math.abs(high[axis]));
    if (high[axis] - low[axis] <= LEAST_SIDE * size) return [];
    const middle = (low[axis] + high[axis]) / 2;
    return [
      new Patch(surface, face, low, axis === 0 ? [middle, high[1]] : [high[0], middle]),
      new Patch(surface, face, axis === 0 ? [middle, low[1]] : [low[0], middle], high),
    ];
  }

  private vectorAt(u: number, v: number): Vector {
    const { surface, face } = this;
    if (!surface.isGlobe) return [u, v, 0];
    const side = face % 2 === 0 ? 1 : -1;
    if (face < 2) return surface.project(side, u, v);
    return face < 4 ? surface.project(u, side, v) : surface.project(u, v, side);
  }
}

/** The whole globe, or the clients' box: from outside it, a step inside comes closer to all of them. */
export function firstPatches({ surface, cells }: Field): Patch[] {
  if (surface.isGlobe) {
    return Array.from({ length: 6 }, (_, face) => new Patch(surface, face, [-1, -1], [1, 1]));
  }
  const low: [number, number] = [Infinity, Infinity];
  const high: [number, number] = [-Infinity, -Infinity];
  for (let at = 0; at < cells.coordinates.length; at++) {
    low[at % 2] = Math.min(low[at % 2], cells.coordinates[at]);
    high[at % 2] = Math.max(high[at % 2], cells.coordinates[at]);
  }
  return [new Patch(surface, 0, low, high)];
}
