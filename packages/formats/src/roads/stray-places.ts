// Warnings of places that join the roads somewhere else than one would think.
import type { Position } from '../tables/layers/shapes.js';
import { counted, grouped, quote, quoteSome } from '../wording.js';
import { type Snap, snapAll } from './snap.js';
import type { Streets } from './streets.js';

/** A place this far from the roads is named. */
const FAR_KM = 0.5;
/** Less than this from the connected roads, a cut-off road is a yard or a drive, and no island. */
const APART_KM = 0.1;
/** A place is on a cut-off road if that is this many times nearer than the connected roads. */
const TIMES_NEARER = 4;

export function farPlaces(name: string, snaps: readonly Snap[], ids: readonly string[]): string[] {
  const far = [...snaps.keys()]
    .filter((at) => snaps[at].km > FAR_KM)
    .sort((a, b) => snaps[b].km - snaps[a].km);
  if (far.length === 0) return [];
  const farthest = `${quote(ids[far[0]])}, at ${grouped(Math.round(1000 * snaps[far[0]].km))} m`;
  const others =
    far.length > 1
      ? `, then ${quoteSome(
          far.slice(1).map((at) => ids[at]),
          4,
        )}`
      : '';
  return [
    `${name}: ${counted(far.length, 'place')} ${far.length > 1 ? 'are' : 'is'} more than ${1000 * FAR_KM} m from the connected ` +
      `roads: ${farthest}${others}. The way to the road is not counted. Check the positions, or give a wider area.`,
  ];
}

/** Places on an island, which join the mainland as if there were no water. Far ones are named already. */
export function cutOffPlaces(
  streets: Streets,
  connected: Int32Array,
  places: readonly Position[],
  snaps: readonly Snap[],
  ids: readonly string[],
): string[] {
  const apart = [...snaps.keys()].filter((at) => snaps[at].km > APART_KM && snaps[at].km <= FAR_KM);
  if (apart.length === 0 || connected.length === streets.from.length) return [];
  const isConnected = new Uint8Array(streets.from.length);
  for (const segment of connected) isConnected[segment] = 1;
  const others = Int32Array.from(isConnected.keys()).filter((segment) => !isConnected[segment]);
  const nearest = snapAll(
    streets,
    others,
    apart.map((at) => places[at]),
  );
  const cutOff = apart.filter((at, k) => TIMES_NEARER * nearest[k].km < snaps[at].km);
  if (cutOff.length === 0) return [];
  return [
    `${streets.name}: the roads at ${quoteSome(
      cutOff.map((at) => ids[at]),
      4,
    )} do not connect to the rest, so ` +
      'routes begin at the nearest road that does, and the gap is not counted. For an island, add its ' +
      'bridge or ferry to the roads, or leave its places out.',
  ];
}
