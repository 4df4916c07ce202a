import type { Geometry } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';
import { projectionFor } from '../page/map/projection.js';
import { distinctColours } from '../page/plan/colouring.js';
import { unpack } from '../page/unpack.js';
import { pack } from '../src/data/pack.js';
import { placesData } from '../src/data/places.js';

function placed(points: number[][], geometry: Geometry = 'euclidean'): number[][] {
  const clients = Float64Array.from(points.flat());
  const places = placesData({ kind: 'points', geometry, dimension: points[0].length, clients });
  const y = unpack(places.y);
  return Array.from(unpack(places.x), (x, at) => [x * places.unit, y[at] * places.unit]);
}

/** Takes longitude, then latitude. */
function projected(places: [number, number][]): number[][] {
  const axis = (index: number): Float64Array => Float64Array.from(places, (place) => place[index]);
  const { projection } = projectionFor(axis(0), axis(1));
  return places.map((place) => projection(place) ?? []);
}

const apart = (a: number[], b: number[]): number =>
  Math.hypot(...a.map((value, axis) => value - b[axis]));

describe('packing', () => {
  it.each([255, 256, 65_536, 22_315_475, 2 ** 32, -1, 0.5, 0.1, 1e300])('keeps %s', (value) => {
    expect([...unpack(pack([0, value]))]).toEqual([0, value]);
  });
});

describe('places', () => {
  it('reads GEO coordinates as degrees and minutes, latitude first', () => {
    expect(placed([[38.3, -20.45]], 'GEO')).toEqual([[-20.75, 38.5]]);
  });

  it('keeps small differences far from the origin', () => {
    const [a, b] = placed([
      [1e12, 1e12],
      [1e12 + 3, 1e12 + 4],
    ]);
    expect(apart(a, b)).toBeCloseTo(5, 5);
  });

  it.each([
    ['one dimension', (u: number) => [u]],
    ['a line in space', (u: number) => [u, 2 * u, -u]],
    ['a tilted plane in four dimensions', (u: number, v: number) => [7, u + v, u - v, 2 * v]],
    ['one point in space', () => [1, 2, 3]],
  ])('keeps all distances within %s', (_, embed) => {
    const points = Array.from({ length: 20 }, (_, at) => embed(at, (at * at) % 7));
    const flat = placed(points);
    for (const [at, point] of points.entries()) {
      expect(apart(flat[at], flat[3])).toBeCloseTo(apart(point, points[3]), 3);
    }
  });
});

describe('the projection', () => {
  it('keeps neighbours across the date line together, with east on the right', () => {
    const [west, east] = projected([
      [179.5, 0],
      [-179.5, 0],
    ]);
    expect(east[0] - west[0]).toBeCloseTo(111.2, 0);
  });

  it('shows a pole as one point amid its surroundings', () => {
    const [pole, samePole, ...ring] = projected([
      [0, 90],
      [120, 90],
      [0, 89],
      [120, 89],
      [-120, 89],
    ]);
    expect(apart(pole, samePole)).toBeCloseTo(0);
    for (const place of ring) expect(apart(pole, place)).toBeCloseTo(111.2, 0);
  });

  it('centres a world map on the Pacific when the data surrounds it', () => {
    const [sydney, tokyo, seattle, lima] = projected([
      [151, -34],
      [140, 36],
      [-122, 48],
      [-77, -12],
    ]);
    expect(Math.max(sydney[0], tokyo[0])).toBeLessThan(Math.min(seattle[0], lima[0]));
  });
});

describe('site colours', () => {
  it('differ between neighbours', () => {
    const x = new Float64Array(900).map((_, at) => at % 30);
    const y = new Float64Array(900).map((_, at) => Math.floor(at / 30));
    const colours = distinctColours({ x, y }, 10);
    const clashes = [...x.keys()].filter((a) =>
      colours.some(
        (colour, b) => a < b && colour === colours[a] && apart([x[a], y[a]], [x[b], y[b]]) < 2,
      ),
    );
    expect(clashes).toEqual([]);
  });
});
