// The highest load at any position of the plane or the globe, by halving boxes of coordinates.
import type { Formula } from './formulas.js';

/** Of the globe's radius, and of a distance or a sum: more than rounding can move it. */
const ERROR = { onGlobe: 3e-15, ofLength: 1e-14, perTerm: 2 ** -52 };
/** No tangent to the arc is taken within this angle of the antipode, where it is vertical. */
const OFF_ANTIPODE = 3e-7;
/** A side of this share of its coordinates, or of a half turn, is not halved again. */
const LEAST_SIDE = 2e-15;
/** Loads that are level over a whole region could keep a hopeless check busy for hours. */
const MOST_BOXES = { base: 5e6, perSite: 1e6 };
/** Once a claim has failed, the highest load is found to within this share. */
const ROUGHLY = 0.01;

/** A client that gains `weight` for each unit of distance that a site is closer than `reach`. */
export interface Bidder {
  readonly place: readonly number[];
  readonly weight: number;
  readonly reach: number;
}

interface Member extends Bidder {
  readonly position: readonly number[];
}

/** Bidders in a ball around their centre of weight. */
class Crowd {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly radius: number = 0;
  /** More than rounding has moved the centre. */
  readonly blur: number = 0;
  readonly weight: number = 0;
  readonly price: number = 0;
  readonly leastReach: number = Infinity;
  readonly mostReach: number = 0;
  private parts: Crowd[] | undefined;

  constructor(readonly members: readonly Member[]) {
    const [origin] = members;
    const moments = [0, 0, 0];
    for (const { position, weight, reach } of members) {
      this.weight += weight;
      this.price += weight * reach;
      this.leastReach = Math.min(this.leastReach, reach);
      this.mostReach = Math.max(this.mostReach, reach);
      for (let axis = 0; axis < 3; axis++) {
        moments[axis] += weight * (position[axis] - origin.position[axis]);
      }
    }
    const centre = moments.map((moment, axis) => origin.position[axis] + moment / this.weight);
    [this.x, this.y, this.z] = centre;
    for (const { position } of members)
      this.radius = Math.max(this.radius, apart(position, centre));
    if (this.radius === 0) return;
    this.blur = ERROR.perTerm * (4 * members.length * this.radius + apart(centre, [0, 0, 0]));
  }

  /** Cut across the widest axis, or by reach where all are at one place. */
  halves(): Crowd[] {
    if (this.parts) return this.parts;
    const { members } = this;
    let keyOf = (member: Member): number => member.reach;
    let cut = { low: this.leastReach, high: this.mostReach };
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const { low, high } = rangeOf(members, ({ position }) => position[axis]);
      if (high - low <= widest) continue;
      widest = high - low;
      cut = { low, high };
      keyOf = ({ position }) => position[axis];
    }
    const middle = (cut.low + cut.high) / 2;
    const last = middle < cut.high ? middle : cut.low;
    this.parts = [
      members.filter((member) => keyOf(member) <= last),
      members.filter((member) => keyOf(member) > last),
    ].flatMap((part) => (part.length > 0 ? new Crowd(part) : []));
    return this.parts;
  }
}

function rangeOf<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => number,
): { low: number; high: number } {
  const range = { low: Infinity, high: -Infinity };
  for (const item of items) {
    range.low = Math.min(range.low, keyOf(item));
    range.high = Math.max(range.high, keyOf(item));
  }
  return range;
}

const apart = (a: readonly number[], b: readonly number[]): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** A range of each coordinate, and the crowds that may gain somewhere in it. */
interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly crowds: readonly Crowd[];
}

/**
 * At least the highest load of any position. It is at most `claimed` if that holds with some room
 * to spare. `sites` is the number that the plan opens, and only sets the patience.
 */
export function highestLoad(
  bidders: readonly Bidder[],
  formula: Formula,
  isGlobe: boolean,
  { claimed, sites }: { claimed: number; sites: number },
): number {
  if (bidders.length === 0) return 0;
  const positionOf = (place: readonly number[]): number[] => {
    const [x, y, z = 0] = formula.position(place);
    return [x, y, z];
  };
  const globe = isGlobe ? apart(positionOf([0, 0]), [0, 0, 0]) : 0;
  const crowds = [
    new Crowd(bidders.map((each) => ({ ...each, position: positionOf(each.place) }))),
  ];
  // In the plane, a position outside the bidders' box is further from each than some position inside.
  const ranges = [0, 1].map((axis) => rangeOf(bidders, ({ place }) => place[axis]));
  const boxes: Box[] = isGlobe
    ? [-180, 0].map((west) => ({ low: [-90, west], high: [90, west + 180], crowds }))
    : [{ low: ranges.map(({ low }) => low), high: ranges.map(({ high }) => high), crowds }];

  let harmless = claimed;
  let highest = 0;
  let patience = MOST_BOXES.base + MOST_BOXES.perSite * sites;
  for (let box = boxes.pop(); box; box = boxes.pop()) {
    const { low, high } = box;
    const middle = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    const centre = positionOf(middle);
    // On the globe too, no point of a box of up to 180° of longitude is further than a corner.
    const corners = [low, [low[0], high[1]], [high[0], low[1]], high].map(positionOf);
    const radius = Math.max(...corners.map((corner) => apart(corner, centre)));
    const { most, least, gaining } = loadsWithin(centre, radius, globe, box.crowds);
    if (least > claimed) harmless = Math.max(harmless, least * (1 + ROUGHLY));

    const narrowing = isGlobe ? Math.cos((middle[0] * Math.PI) / 180) : 1;
    const axis = high[0] - low[0] >= narrowing * (high[1] - low[1]) ? 0 : 1;
    const size = isGlobe ? 180 : Math.max(Math.abs(low[axis]), Math.abs(high[axis]));
    const isLast = high[axis] - low[axis] <= LEAST_SIDE * size || patience-- <= 0;
    if (most > harmless && !isLast) {
      boxes.push(
        { low, high: high.with(axis, middle[axis]), crowds: gaining },
        { low: low.with(axis, middle[axis]), high, crowds: gaining },
      );
      continue;
    }
    highest = Math.max(highest, most);
    harmless = Math.max(harmless, most);
  }
  return highest * (1 + (bidders.length + 8) * ERROR.perTerm);
}

/**
 * At most the load anywhere within `radius` of `centre`, and at least the load at the centre.
 * Distance lies above its tangent, and max(0, t) below its chord, so the load lies below one plane.
 */
function loadsWithin(
  centre: readonly number[],
  radius: number,
  globe: number,
  crowds: readonly Crowd[],
): { most: number; least: number; gaining: Crowd[] } {
  const gaining: Crowd[] = [];
  const waiting = [...crowds];
  const rise = [0, 0, 0];
  const lastSine = globe && Math.cos(Math.min(1, Math.max(OFF_ANTIPODE, radius / globe)) / 2);
  let height = 0;
  let least = 0;
  for (let crowd = waiting.pop(); crowd; crowd = waiting.pop()) {
    const { weight, price, leastReach, mostReach } = crowd;
    const dx = crowd.x - centre[0];
    const dy = crowd.y - centre[1];
    const dz = crowd.z - centre[2];
    const chord = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const blur = crowd.blur + ERROR.onGlobe * globe + ERROR.ofLength * (chord + radius);
    const play = radius + crowd.radius + blur;
    if (chord - play >= mostReach) continue;
    const sine = globe && Math.min(lastSine, chord / (2 * globe));
    const slope = 1 / Math.sqrt((1 - sine) * (1 + sine));
    const distance = globe
      ? 2 * globe * Math.asin(sine) + slope * (chord - 2 * globe * sine)
      : chord;
    // Anywhere in the ball, each bidder's gain for a unit of weight lies between these.
    const best = mostReach - distance + slope * play;
    const worst = leastReach - distance - slope * play;
    if (best <= 0) continue;
    if (crowd.radius > radius || (worst < 0 && mostReach - leastReach > radius)) {
      waiting.push(...crowd.halves());
      continue;
    }

    gaining.push(crowd);
    const farthest = chord + crowd.radius + blur;
    const longest = globe ? 2 * globe * Math.asin(Math.min(1, farthest / (2 * globe))) : farthest;
    least += Math.max(0, price - weight * longest);
    if (chord <= play) {
      height += price;
      continue;
    }
    const lift = Math.max(0, -worst);
    const share = best / (best + lift);
    const doubt = 2 * crowd.members.length * ERROR.perTerm * price + weight * slope * blur;
    height += share * (price - weight * (distance - lift) + doubt);
    const pull = (share * weight * slope) / chord;
    rise[0] += pull * dx;
    rise[1] += pull * dy;
    rise[2] += pull * dz;
  }

  // On the globe a step goes sideways, and inwards by its square over the diameter.
  const up = centre.map((value) => (globe ? value / globe : 0));
  const outwards = rise[0] * up[0] + rise[1] * up[1] + rise[2] * up[2];
  const sideways = apart(
    rise,
    up.map((value) => outwards * value),
  );
  const inwards = globe && (Math.max(0, -outwards) * radius * radius) / (2 * globe);
  return { most: height + sideways * radius + inwards, least, gaining };
}
