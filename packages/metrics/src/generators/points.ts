import { below, normal, type Random } from './random.js';

const POINTS_PER_CLUSTER = 100;
/** A cluster's standard deviation, as a share of the spacing between clusters. */
const CLUSTER_SPREAD = 0.15;

/** The cube has volume n, so the density is the same at every size. */
export function uniformPoints(n: number, dimension: number, random: Random): Float64Array {
  const side = n ** (1 / dimension);
  return new Float64Array(n * dimension).map(() => random() * side);
}

/** Normal clouds around uniform centres in a cube of volume n. */
export function clusteredPoints(n: number, dimension: number, random: Random): Float64Array {
  const clusters = Math.ceil(n / POINTS_PER_CLUSTER);
  const spacing = (n / clusters) ** (1 / dimension);
  const centres = uniformPoints(clusters, dimension, random);
  const coordinates = new Float64Array(n * dimension);
  for (let point = 0; point < n; point++) {
    const centre = below(clusters, random) * dimension;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = CLUSTER_SPREAD * normal(random);
      coordinates[point * dimension + axis] = spacing * (centres[centre + axis] + offset);
    }
  }
  return coordinates;
}

/** The first n points, row by row, of the smallest whole-number lattice cube that holds them. */
export function gridPoints(n: number, dimension: number): Float64Array {
  let side = Math.floor(n ** (1 / dimension));
  while (side ** dimension < n) side++;
  const coordinates = new Float64Array(n * dimension);
  for (let point = 0; point < n; point++) {
    for (let axis = 0, rest = point; rest > 0; axis++, rest = Math.floor(rest / side)) {
      coordinates[point * dimension + axis] = rest % side;
    }
  }
  return coordinates;
}

/** Latitudes and longitudes, uniform by area. */
export function spherePoints(n: number, random: Random): Float64Array {
  const places = new Float64Array(2 * n);
  for (let point = 0; point < n; point++) {
    places[2 * point] = (Math.asin(2 * random() - 1) / Math.PI) * 180;
    places[2 * point + 1] = 360 * random() - 180;
  }
  return places;
}
