import type { RoadLines } from '@roundtable/metrics';
import type { Position } from '../tables/layers/shapes.js';
import type { Streets } from './streets.js';

const MOST_POINTS = 60_000;
/** Around the places, as a share of their extent, and at least this many metres. */
const MARGIN = { share: 0.15, metres: 1000 };
/** A bend is left out if it is smaller than this share of the extent. */
const DETAIL = 1 / 2000;
const METRES_PER_DEGREE = 111_000;

/** The roads around the places. Where they are too many, the fastest and then the longest. */
export function drawingOf(streets: Streets, places: readonly Position[]): RoadLines {
  const { xs, ys, from, to, passages } = streets;
  const [[west, east], [south, north]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) =>
      places.reduce((most, place) => pick(most, place[axis]), places[0][axis]),
    ),
  );
  const squeeze = streets.squeezeAt((south + north) / 2);
  const least = MARGIN.metres / (streets.isPlanar ? 1 : METRES_PER_DEGREE);
  const extent = Math.max((east - west) * squeeze, north - south, least);
  const margin = Math.max(MARGIN.share * extent, least);
  const isInView = (a: number, b: number): boolean =>
    Math.max(xs[a], xs[b]) >= west - margin / squeeze &&
    Math.min(xs[a], xs[b]) <= east + margin / squeeze &&
    Math.max(ys[a], ys[b]) >= south - margin &&
    Math.min(ys[a], ys[b]) <= north + margin;

  const roads: { nodes: number[]; speed: number; km: number }[] = [];
  for (let at = 0; at < from.length; at++) {
    if (!isInView(from[at], to[at])) continue;
    const speed = Math.max(passages[at].forward, passages[at].backward);
    const last = roads.at(-1);
    const goesOn = last?.nodes.at(-1) === from[at] && last.speed === speed;
    if (!goesOn) roads.push({ nodes: [from[at]], speed, km: 0 });
    roads[roads.length - 1].nodes.push(to[at]);
    roads[roads.length - 1].km += streets.lengthOf(at);
  }
  roads.sort((a, b) => b.speed - a.speed || b.km - a.km);

  const points: number[] = [];
  const starts = [0];
  for (const { nodes } of roads) {
    const line = simplified(
      nodes.map((node) => [xs[node] * squeeze, ys[node]]),
      DETAIL * extent,
    );
    if (points.length / 2 + line.length > MOST_POINTS) continue;
    for (const at of line) {
      const [x, y] = [xs[nodes[at]], ys[nodes[at]]];
      points.push(...(streets.isPlanar ? [x, y] : [y, x]));
    }
    starts.push(points.length / 2);
  }
  return {
    points: Float64Array.from(points),
    starts: Int32Array.from(starts),
    credit: streets.credit,
  };
}

/** The indexes that Douglas and Peucker's method keeps. */
function simplified(line: readonly Position[], tolerance: number): number[] {
  const kept = [0];
  for (const ends = [line.length - 1]; ends.length > 0; ) {
    const [first, last] = [kept[kept.length - 1], ends[ends.length - 1]];
    const [x, y] = line[first];
    const [dx, dy] = [line[last][0] - x, line[last][1] - y];
    let [farthest, most] = [-1, tolerance];
    for (let at = first + 1; at < last; at++) {
      const [px, py] = [line[at][0] - x, line[at][1] - y];
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
      const off = Math.hypot(px - along * dx, py - along * dy);
      if (off > most) [farthest, most] = [at, off];
    }
    if (farthest < 0) kept.push(ends.pop() as number);
    else ends.push(farthest);
  }
  return kept;
}
