import type { Points } from '../map/view.js';
import { extent, indexes } from '../numbers.js';

/** Bounds the work where very many sites share a narrow strip. */
const LONGEST_LOOK_BACK = 2_000;

/** Sweeps over the sites, giving each the colour whose nearest use so far is furthest away. */
export function distinctColours(sites: Points, colourCount: number): Uint8Array {
  const span = (axis: Float64Array): number => extent(axis)[1] - extent(axis)[0];
  const [along, across] = span(sites.x) >= span(sites.y) ? [sites.x, sites.y] : [sites.y, sites.x];
  const order = indexes(along.length).sort((a, b) => along[a] - along[b] || across[a] - across[b]);
  const colours = new Uint8Array(order.length);
  const nearestUse = new Float64Array(colourCount);
  order.forEach((site, position) => {
    nearestUse.fill(Infinity);
    let furthest = Infinity;
    for (let at = position - 1; at >= Math.max(0, position - LONGEST_LOOK_BACK); at--) {
      const other = order[at];
      const behind = (along[site] - along[other]) ** 2;
      if (behind > furthest) break;
      const squared = behind + (across[site] - across[other]) ** 2;
      if (squared >= nearestUse[colours[other]]) continue;
      nearestUse[colours[other]] = squared;
      furthest = extent(nearestUse)[1];
    }
    colours[site] = nearestUse.indexOf(furthest);
  });
  return colours;
}
