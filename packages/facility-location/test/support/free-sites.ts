// Layouts that are hard on free sites, and answers for them that owe nothing to the solver.
import { type Problem, problemFromPoints } from '@roundtable/metrics';

export type Random = () => number;
export type Spot = readonly [number, number];

export interface Layout {
  readonly name: string;
  readonly isGlobe: boolean;
  spot(random: Random): Spot;
}

const wrapped = (longitude: number) => ((longitude + 540) % 360) - 180;
const pick = <Item>(items: Item[], random: Random) => items[Math.floor(items.length * random())];
const plane = (name: string, spot: Layout['spot']): Layout => ({ name, isGlobe: false, spot });
const globe = (name: string, spot: Layout['spot']): Layout => ({ name, isGlobe: true, spot });

export const layouts: Layout[] = [
  plane('a square', (random) => [100 * random(), 100 * random()]),
  plane('a level line', (random) => [random(), 7]),
  plane('a slanted line', (random) => {
    const along = random();
    return [3 * along, 1 - 4 * along];
  }),
  plane('duplicates', (random) => [Math.floor(3 * random()), Math.floor(3 * random())]),
  plane('one place', () => [3, 4]),
  plane('a speck far from the origin', (random) => [1e6 + random(), random() - 1e6]),
  plane('nested clusters', (random) => [1e-4 ** random(), 1e-4 ** random()]),
  globe('the whole globe', (random) => [
    (Math.asin(2 * random() - 1) * 180) / Math.PI,
    360 * random() - 180,
  ]),
  globe('the date line', (random) => [4 * random() - 18, wrapped(178 + 4 * random())]),
  globe('a pole', (random) => [Math.min(90, 90.2 - random()), 360 * random() - 180]),
  globe('antipodes', (random) => [pick([-90, 0, 0, 90], random), pick([-180, -90, 0, 90], random)]),
  globe('a street', (random) => [48 + 1e-3 * random(), 11 + 1e-3 * random()]),
];

export const demandKinds: ((random: Random) => number)[] = [
  () => 1,
  (random) => Math.floor(4 * random()),
  (random) => 1e6 ** (2 * random() - 1),
];

export function problemOf(
  { isGlobe }: Layout,
  spots: Spot[],
  demands: number[],
  sites?: Spot[],
): Problem {
  const placeOf = ([a, b]: Spot) => (isGlobe ? { lat: a, lon: b } : { x: a, y: b });
  return problemFromPoints(
    spots.map((spot, at) => ({ ...placeOf(spot), id: `c${at}`, demand: demands[at] })),
    sites?.map((spot, at) => ({ ...placeOf(spot), id: `s${at}` })),
  );
}

/** On the globe by Vincenty's formula, which neither the solver nor `verify` uses. */
export function measure({ isGlobe }: Layout, a: Spot, b: Spot): number {
  if (!isGlobe) return Math.hypot(a[0] - b[0], a[1] - b[1]);
  if (a[0] === b[0] && (a[1] === b[1] || Math.abs(a[0]) === 90)) return 0;
  const [from, to, east] = [a[0], b[0], b[1] - a[1]].map((degrees) => (degrees * Math.PI) / 180);
  const { sin, cos } = Math;
  const across = Math.hypot(
    cos(to) * sin(east),
    cos(from) * sin(to) - sin(from) * cos(to) * cos(east),
  );
  return 6371.0088 * Math.atan2(across, sin(from) * sin(to) + cos(from) * cos(to) * cos(east));
}

/** The highest value that a compass search finds from `start`, with steps from `stride` down. */
export function climb(
  layout: Layout,
  height: (spot: Spot) => number,
  start: Spot,
  stride: number,
): number {
  let here = start;
  let best = height(here);
  for (let step = stride, tries = 0; step > 1e-9 * stride && tries < 400; tries++) {
    const before = best;
    const stretch = layout.isGlobe ? 1 / Math.max(1e-3, Math.cos((here[0] * Math.PI) / 180)) : 1;
    for (let turn = 0; turn < 6; turn++) {
      const angle = tries + (turn * Math.PI) / 3;
      const next: Spot = [
        here[0] + step * Math.cos(angle),
        here[1] + stretch * step * Math.sin(angle),
      ];
      const value = height(next);
      if (value <= best) continue;
      best = value;
      here = next;
    }
    if (best === before) step /= 2;
  }
  return best;
}

/** A grid over the whole globe or the box of these spots, and its mesh. */
export function gridOver(
  { isGlobe }: Layout,
  spots: Spot[],
  lines: number,
): { grid: Spot[]; mesh: number } {
  const low = [0, 1].map((axis) => Math.min(...spots.map((spot) => spot[axis])));
  const size = [0, 1].map((axis) => Math.max(...spots.map((spot) => spot[axis])) - low[axis]);
  const over = (from: number[], span: number[]) =>
    Array.from(
      { length: lines * lines },
      (_, at): Spot => [
        from[0] + (span[0] * (at % lines)) / (lines - 1),
        from[1] + (span[1] * Math.floor(at / lines)) / (lines - 1),
      ],
    );
  const grid = [...over(low, size), ...(isGlobe ? over([-90, -180], [180, 360]) : [])];
  return { grid, mesh: (isGlobe ? size[0] || 90 : Math.max(...size)) / lines };
}

/** The highest value on a grid and at the spots, after climbing from the best of them. */
export function highest(
  layout: Layout,
  spots: Spot[],
  height: (spot: Spot) => number,
  lines: number,
  climbs: number,
): number {
  const { grid, mesh } = gridOver(layout, spots, lines);
  const ranked = [...spots, ...grid]
    .map((spot) => ({ spot, value: height(spot) }))
    .sort((a, b) => b.value - a.value);
  return Math.max(...ranked.slice(0, climbs).map(({ spot }) => climb(layout, height, spot, mesh)));
}

/** By the number of free sites: the least travel, over every partition with each part at its median. */
export function leastTravel(
  layout: Layout,
  spots: Spot[],
  weights: number[],
  kept: Spot[],
): number[] {
  const sets = [...Array(2 ** spots.length).keys()];
  const sumOver = (set: number, way: (spot: Spot) => number) =>
    spots.reduce(
      (sum, spot, at) => (set & (1 << at) && weights[at] ? sum + weights[at] * way(spot) : sum),
      0,
    );
  const atMedian = sets.map(
    (set) =>
      -highest(layout, spots, (site) => -sumOver(set, (spot) => measure(layout, spot, site)), 5, 3),
  );
  let least = sets.map((set) =>
    sumOver(set, (spot) => Math.min(...kept.map((site) => measure(layout, spot, site)))),
  );
  const travel = [least[sets.length - 1]];
  for (const _ of spots) {
    const fewer = least;
    least = sets.map((set) =>
      Math.min(
        ...sets
          .filter((part) => (part & set) === part)
          .map((part) => atMedian[part] + fewer[set ^ part]),
      ),
    );
    travel.push(least[sets.length - 1]);
  }
  return travel;
}
