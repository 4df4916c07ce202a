// Sites that lie nowhere near the clients.

import { type Draft, isOnGlobe } from '../problem/draft.js';
import { isList, type SiteFile, type SitePoints } from '../problem/site-files.js';
import type { ReadOptions } from '../reading.js';
import { quoteSome } from '../wording.js';

/** The middle of some points, and how far most of them spread. */
interface Cloud {
  readonly middle: readonly [number, number];
  readonly spread: number;
}

/** A mistake is the likely cause if undoing it brings the sites this many times nearer. */
const NEARER = 4;
/** Without such a cause, the sites must be this many spreads away, and on the globe this far. */
const FAR_SPREADS = 10;
const FAR_DEGREES = 15;
/** Beside Greenwich or the equator, a neighbouring town is a mirror image by chance. */
const MIRROR_DEGREES = 2;
/** Fewer clients than this have no spread to judge by. */
const LEAST_CLIENTS = 3;

export function doubtsAboutPositions(
  { distances }: Draft,
  files: readonly (SiteFile | SitePoints)[],
  { crs }: ReadOptions,
  what: 'sites' | 'suppliers' = 'sites',
): string[] {
  if (distances.kind !== 'points' || distances.dimension !== 2) return [];
  const onGlobe = isOnGlobe(distances);
  if (distances.clients.length < 2 * LEAST_CLIENTS) return [];
  return files.flatMap((file) => {
    if (isList(file) || file.distances.kind !== 'points') return [];
    const clients = cloudOf(distances.clients);
    const points = file.distances.clients;
    const cause = whyApart(clients, cloudOf(points), onGlobe);
    // The wrong system can put sites anywhere, also where a changed sign would.
    const remark =
      crs === undefined ? cause : '. Check --crs, and that x is the easting and y the northing.';
    if (cause) return `${file.name}: its ${what} lie far from the clients${remark}`;
    const strays = file.places.ids.filter((_, site) =>
      isMistyped(points[2 * site], points[2 * site + 1], clients, onGlobe),
    );
    if (strays.length === 0) return [];
    return (
      `${file.name}: the position of ${quoteSome(strays, 3)} is far from the clients, but would ` +
      'be among them with the coordinates exchanged or a sign changed. Correct it.'
    );
  });
}

function gapFrom({ middle }: Cloud, first: number, second: number, onGlobe: boolean): number {
  const across = Math.abs(second - middle[1]);
  // Longitudes meet again after 360 degrees.
  const shorter = onGlobe ? Math.min(across % 360, 360 - (across % 360)) : across;
  return Math.hypot(first - middle[0], shorter);
}

/** One site may well be far away, so it takes a slip that would put it right among the clients. */
function isMistyped(first: number, second: number, clients: Cloud, onGlobe: boolean): boolean {
  const gap = gapFrom(clients, first, second, onGlobe);
  if (gap <= FAR_SPREADS * clients.spread) return false;
  const isAmong = (one: number, other: number): boolean =>
    gapFrom(clients, one, other, onGlobe) <= clients.spread;
  if (isAmong(second, first)) return true;
  return onGlobe && gap > MIRROR_DEGREES && (isAmong(first, -second) || isAmong(-first, second));
}

function whyApart(clients: Cloud, sites: Cloud, onGlobe: boolean): string | undefined {
  const gapTo = (first: number, second: number): number => gapFrom(clients, first, second, onGlobe);
  const [first, second] = sites.middle;
  const gap = gapTo(first, second);
  const spread = clients.spread + sites.spread;
  if (gap <= spread) return undefined;
  if (gap > NEARER * gapTo(second, first)) {
    return (
      ', but would lie among them with the coordinates exchanged, so those of one file seem ' +
      'swapped. Exchange the two headers in that file.'
    );
  }
  const mirrored = Math.min(gapTo(first, -second), gapTo(-first, second), gapTo(-first, -second));
  if (onGlobe && gap > MIRROR_DEGREES && gap > NEARER * mirrored) {
    return (
      ', but would lie among them with a sign changed. Write west and south as negative ' +
      'numbers in both files.'
    );
  }
  if (onGlobe ? gap <= Math.max(FAR_DEGREES, 2 * spread) : gap <= FAR_SPREADS * spread)
    return undefined;
  return onGlobe
    ? ", in another part of the world. Check the columns that --lat-column and --lon-column name, or a layer's projection."
    : '. Check that both files have x and y in the same system and unit.';
}

function cloudOf(points: Float64Array): Cloud {
  const [first, second] = [0, 1].map((axis) => {
    const sorted = points.filter((_, at) => at % 2 === axis).sort();
    const quantile = (share: number): number => sorted[Math.floor(share * sorted.length)];
    return { middle: quantile(0.5), spread: quantile(0.9) - quantile(0.1) };
  });
  return { middle: [first.middle, second.middle], spread: Math.hypot(first.spread, second.spread) };
}
