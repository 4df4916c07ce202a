import { checkLimit } from '../wording.js';

/** With their nodes and the graph made of them, this many take about 3 GB. */
const MOST_SEGMENTS = 5_000_000;
/** The mean radius, as for great-circle distances. */
const EARTH_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** How one kind of traveller may use a road. */
export interface Passage {
  /** In km/h, along the road and against it. 0 where that way is closed. */
  readonly forward: number;
  readonly backward: number;
  /** No place lies on it: a motorway, a tunnel or a ferry. */
  readonly isThroughOnly: boolean;
  /** It is no short cut, and serves only the places that need it: a farm track. */
  readonly isAccessOnly: boolean;
  /** What the whole road takes by a timetable, or 0. */
  readonly minutes: number;
}

/** A network as straight segments between nodes. */
export class Streets {
  /** By node: longitude and latitude, or metres on a plane. */
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  /** By segment. Those of one road follow one another. */
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly passages: Passage[] = [];

  constructor(
    readonly name: string,
    readonly isPlanar = false,
    readonly credit?: string,
  ) {}

  addNode(x: number, y: number): number {
    this.ys.push(y);
    return this.xs.push(x) - 1;
  }

  addSegment(from: number, to: number, passage: Passage): void {
    if (from === to) return;
    checkLimit(this.name, this.from.push(from), MOST_SEGMENTS, 'road segments');
    this.to.push(to);
    this.passages.push(passage);
  }

  /** Sets the speed of the road just added, from segment `first` on, if it has a timetable. */
  keepTimetable(first: number): void {
    const passage = this.passages.at(first);
    if (!passage?.minutes) return;
    let km = 0;
    for (let segment = first; segment < this.from.length; segment++) km += this.lengthOf(segment);
    if (km === 0) return;
    const speed = (60 * km) / passage.minutes;
    const timed = { forward: passage.forward && speed, backward: passage.backward && speed };
    this.passages.fill({ ...passage, ...timed }, first);
  }

  /** The length of a unit of x, in units of y. */
  squeezeAt(y: number): number {
    return this.isPlanar ? 1 : Math.cos(y * RADIANS);
  }

  km(x1: number, y1: number, x2: number, y2: number): number {
    if (this.isPlanar) return Math.hypot(x2 - x1, y2 - y1) / 1000;
    const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
    const share = haversine(y2 - y1) + this.squeezeAt(y1) * this.squeezeAt(y2) * haversine(x2 - x1);
    return 2 * EARTH_KM * Math.asin(Math.sqrt(Math.min(1, share)));
  }

  lengthOf(segment: number): number {
    const [from, to] = [this.from[segment], this.to[segment]];
    return this.km(this.xs[from], this.ys[from], this.xs[to], this.ys[to]);
  }
}
