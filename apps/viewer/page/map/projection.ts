import { type GeoProjection, geoAzimuthalEqualArea, geoDistance, geoEqualEarth } from 'd3-geo';

/** Projections are scaled by this, so that a unit of the plane is about a kilometre. */
export const EARTH_RADIUS_KM = 6371.0088;

const RADIANS = Math.PI / 180;
/** Data that reaches further from its centre is shown on a world map. */
const REGIONAL_REACH = 65 * RADIANS;
const SAMPLE_SIZE = 5_000;

/** The mean direction from the centre of the Earth, which knows no date line and no pole. */
function centreOf(places: readonly [number, number][]): [number, number] {
  let x = 0;
  let y = 0;
  let z = 0;
  for (const [longitude, latitude] of places) {
    const parallel = Math.cos(latitude * RADIANS);
    x += parallel * Math.cos(longitude * RADIANS);
    y += parallel * Math.sin(longitude * RADIANS);
    z += Math.sin(latitude * RADIANS);
  }
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/** Greenwich, unless the date line cuts through data that leaves a much wider gap elsewhere. */
function centralMeridian(longitudes: Float64Array): number {
  const occupied = new Uint8Array(360);
  for (const longitude of longitudes) occupied[((Math.floor(longitude) % 360) + 540) % 360] = 1;
  const degrees = [...occupied.keys()].filter((degree) => occupied[degree]);
  const gapAtDateLine = degrees[0] + 360 - degrees[degrees.length - 1];
  let widest = gapAtDateLine;
  let middle = degrees[0] - widest / 2;
  for (let at = 1; at < degrees.length; at++) {
    const gap = degrees[at] - degrees[at - 1];
    if (gap > widest && gap > gapAtDateLine + 45) {
      widest = gap;
      middle = degrees[at] - gap / 2;
    }
  }
  // Degrees count from the date line, so the gap's middle is the longitude opposite to it.
  return widest === gapAtDateLine && widest < 120 ? 0 : middle;
}

/** An equal-area projection in which the places lie together. */
export function projectionFor(
  longitudes: Float64Array,
  latitudes: Float64Array,
): { readonly projection: GeoProjection; readonly hasSeam: boolean } {
  const size = Math.min(longitudes.length, SAMPLE_SIZE);
  const sample = Array.from({ length: size }, (_, at): [number, number] => {
    const index = Math.floor((at * longitudes.length) / size);
    return [longitudes[index], latitudes[index]];
  });
  const centre = centreOf(sample);
  const regional = longitudes.every(
    (longitude, at) => geoDistance(centre, [longitude, latitudes[at]]) <= REGIONAL_REACH,
  );
  const projection = regional
    ? geoAzimuthalEqualArea().rotate([-centre[0], -centre[1]]).clipAngle(120)
    : geoEqualEarth().rotate([-centralMeridian(longitudes), 0]);
  projection.scale(EARTH_RADIUS_KM).translate([0, 0]).precision(1);
  return { projection, hasSeam: !regional };
}
