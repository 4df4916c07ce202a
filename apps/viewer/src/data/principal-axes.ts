const SAMPLE_SIZE = 2_000;
const ITERATIONS = 40;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function addMultiple(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * vector[at];
}

/** The direction of greatest variance, by power iteration. Zero when the rows do not vary. */
function widestDirection(rows: readonly Float64Array[]): Float64Array {
  // The longest row cannot be orthogonal to all the data, as a fixed start could.
  let axis = rows.reduce((longest, row) => (dot(row, row) > dot(longest, longest) ? row : longest));
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const next = new Float64Array(axis.length);
    for (const row of rows) addMultiple(next, dot(row, axis), row);
    const length = Math.sqrt(dot(next, next));
    if (length === 0) return next;
    axis = next.map((value) => value / length);
  }
  return axis;
}

/** Projects points onto the plane in which they are most spread out. */
export function onPrincipalAxes(
  coordinates: Float64Array,
  dimension: number,
): [Float64Array, Float64Array] {
  const count = coordinates.length / dimension;
  const point = (at: number): Float64Array =>
    coordinates.subarray(at * dimension, (at + 1) * dimension);
  const size = Math.min(count, SAMPLE_SIZE);
  const rows = Array.from({ length: size }, (_, at) =>
    point(Math.floor((at * count) / size)).slice(),
  );
  const mean = new Float64Array(dimension);
  for (const row of rows) addMultiple(mean, 1 / size, row);
  for (const row of rows) addMultiple(row, -1, mean);

  const first = widestDirection(rows);
  for (const row of rows) addMultiple(row, -dot(row, first), first);
  const second = widestDirection(rows);
  // For points on a line only rounding noise is left, and it may point along the first axis.
  addMultiple(second, -dot(second, first), first);

  const along = (axis: Float64Array): Float64Array =>
    new Float64Array(count).map((_, at) => dot(point(at), axis));
  return [along(first), along(second)];
}
