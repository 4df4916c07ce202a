import type { Embedded } from '../model/cells.js';

/** Coordinates as a problem gives them: x and y, or latitude and longitude. */
export type Position = readonly [number, number];

/** A point of the plane z = 0, or of the unit sphere, which has no seam and no pole. */
export type Vector = readonly [number, number, number];

export const lengthOf = (x: number, y: number, z: number): number =>
  Math.sqrt(x * x + y * y + z * z);

export const between = (a: Vector, b: Vector): number =>
  lengthOf(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

export const positionAt = (coordinates: Float64Array, at: number): Position => [
  coordinates[2 * at],
  coordinates[2 * at + 1],
];

/** The plane or the globe on which sites may stand. */
export class Surface {
  readonly isGlobe: boolean;
  readonly embedding: Embedded['embedding'];
  /** The distance that a short step of length 1 between vectors stands for. */
  readonly scale: number;

  constructor({ dimension, embedding }: Embedded) {
    this.isGlobe = dimension === 3;
    this.embedding = embedding;
    this.scale = embedding.convexSlope(0);
  }

  vectorOf(position: Position): Vector {
    const [x, y, z = 0] = this.embedding.embed(Float64Array.from(position), 2).coordinates;
    return [x, y, z];
  }

  /** The nearest point of the surface. */
  project(x: number, y: number, z: number): Vector {
    const length = this.isGlobe ? lengthOf(x, y, z) : 1;
    return [x / length, y / length, z / length];
  }

  positionOf([x, y, z]: Vector): Position {
    if (!this.isGlobe) return [x, y];
    const parallel = lengthOf(x, y, 0);
    if (parallel === 0) return [90 * Math.sign(z), 0];
    const fromMeridian = this.degreesOf(Math.abs(x) / parallel, y / parallel);
    const longitude = x >= 0 ? fromMeridian : (y < 0 ? -180 : 180) - fromMeridian;
    return [this.degreesOf(parallel, z), longitude];
  }

  /** The same place, with a longitude within ±180. */
  wrapped([first, second]: Position): Position {
    const isBeyond = this.isGlobe && Math.abs(second) > 180;
    return [first, isBeyond ? second - 360 * Math.round(second / 360) : second];
  }

  /** An angle within ±90°. It comes from a chord, since engines round `Math.atan2` differently. */
  private degreesOf(cosine: number, sine: number): number {
    const arc = this.embedding.distance((1 - cosine) * (1 - cosine) + sine * sine);
    const degrees = Math.min(90, (180 * arc) / (Math.PI * this.scale));
    return sine < 0 ? -degrees : degrees;
  }
}
