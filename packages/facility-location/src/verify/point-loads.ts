// Loads without visiting every pair. A box of sites is halved, again and again, with the boxes of bids
// that can reach it, until a plane that lies above all its loads shows that they do not matter.
import { BidBox, Box, moveToFront, type Positions } from './boxes.js';
import type { Formula } from './formulas.js';
import type { Loads } from './ruler.js';

/** Of the amounts that go into a plane: more than rounding can take from their sum. */
const ROUNDING = 1e-9;
/** How much wider than a box of sites one of bids may be. */
const WIDTH = { rim: 1, inside: 3 };
/** A box is inside if all its bids count, and it lies this many times its radius away. */
const APART = 2;

/** No load in a box of sites exceeds height − tilt · (position − centre). */
interface Plane {
  height: number;
  readonly tilt: number[];
  /** The bids that may reach the sites. */
  readonly boxes: BidBox[];
}

export function loadsByHalving(
  positions: { readonly clients: Positions; readonly sites: Positions },
  distance: (client: number, site: number) => number,
  formula: Formula,
): Loads {
  const { values, width } = positions.sites;
  const partsTwins = formula.distance([0, 0], [0, 0]) > 0;
  return (bids, allSites, limit, harmless, onExact) => {
    const loads = new Float64Array(values.length / width);
    if (allSites.length === 0 || bids.length === 0) return loads;

    function loadOf(site: number, boxes: readonly BidBox[]): number {
      let load = 0;
      for (const { members } of boxes) {
        for (let at = 0; at < members.length; at++) {
          const { client, price, weight } = bids[members[at]];
          const away = distance(client, site);
          if (away <= limit) load += Math.max(0, price - weight * away);
        }
      }
      return load;
    }

    function visit(sites: Box, given: readonly BidBox[], grain: number): void {
      const { height, tilt, boxes } = planeOver(sites, given, grain, limit, formula);
      const inDoubt = moveToFront(sites.members, (site) => {
        let load = height;
        for (let axis = 0; axis < width; axis++) {
          load -= tilt[axis] * (values[site * width + axis] - sites.centre[axis]);
        }
        loads[site] = Math.max(0, load);
        return !(loads[site] <= harmless(site));
      });
      if (inDoubt === 0) return;
      const left = new Box(positions.sites, sites.members.subarray(0, inDoubt));
      const mayBeFiner = harmless(left.members[0]) >= 0 && boxes.some((box) => box.hasHalves);
      if (mayBeFiner && left.radius < grain / 2) visit(left, boxes, grain / 2);
      else if (left.radius > 0) {
        for (const side of left.sides()) {
          const half = new Box(positions.sites, side);
          visit(half, boxes, Math.min(grain, Math.max(half.radius, grain / 2)));
        }
      } else {
        // These are at one place, and so alike, unless the formula parts a point from its twin.
        let alike: number | undefined;
        for (const site of left.members) {
          if (alike === undefined || partsTwins) alike = loadOf(site, boxes);
          loads[site] = alike;
          onExact?.(site, alike);
        }
      }
    }

    const origins = new Float64Array(bids.length * width).map(
      (_, at) =>
        positions.clients.values[bids[Math.floor(at / width)].client * width + (at % width)],
    );
    const all = new BidBox({ values: origins, width }, Int32Array.from(bids.keys()), bids);
    const sites = new Box(positions.sites, Int32Array.from(allSites));
    visit(sites, [all], Math.max(sites.radius, all.radius));
    return loads;
  };
}

/** Halves the boxes of bids down to a radius of about `grain`, and drops those that cannot reach. */
function planeOver(
  sites: Box,
  given: readonly BidBox[],
  grain: number,
  limit: number,
  { tangent }: Formula,
): Plane {
  const { centre } = sites;
  const plane: Plane = { height: 0, tilt: centre.map(() => 0), boxes: [] };
  const waiting = [...given];
  for (let box = waiting.pop(); box; box = waiting.pop()) {
    let squared = 0;
    let leaning = 0;
    for (let axis = 0; axis < centre.length; axis++) {
      const offset = centre[axis] - box.centre[axis];
      squared += offset * offset;
      leaning += offset * box.moment[axis];
    }
    // A distance is at least a tangent to it, taken along the line between the two centres. That is
    // linear in both ends, and over these two boxes lies between `nearest` and `farthest`.
    const span = Math.sqrt(squared);
    const { base, slope } = tangent(span);
    const between = base + slope * span;
    const leeway =
      slope * (sites.radius + box.radius) + ROUNDING * slope * (span + sites.radius + box.radius);
    const [nearest, farthest] = [between - leeway, between + leeway];
    const most = box.mostReach - nearest;
    if (nearest > limit || (most <= 0 && box.flat === 0)) continue;
    const lacking = Math.max(0, farthest - box.leastReach);
    const isInside = lacking === 0 && farthest <= limit && span > APART * box.radius;
    if (box.hasHalves && box.radius > WIDTH[isInside ? 'inside' : 'rim'] * grain) {
      waiting.push(box.halves[0], box.halves[1]);
      continue;
    }
    plane.boxes.push(box);
    plane.height += box.flat * (1 + ROUNDING);
    if (most <= 0) continue;

    // A unit of weight gains max(0, t) for some t from −lacking to most, which is under the chord.
    const share = 1 / (1 + lacking / most);
    const pull = span > 0 ? slope / span : 0;
    const travel = box.weight * between - pull * leaning;
    plane.height += share * (box.price - travel + box.weight * lacking);
    plane.height += ROUNDING * (box.price + box.weight * (Math.abs(between) + leeway));
    for (let axis = 0; axis < centre.length; axis++) {
      plane.tilt[axis] += share * box.weight * pull * (centre[axis] - box.centre[axis]);
    }
  }
  return plane;
}
