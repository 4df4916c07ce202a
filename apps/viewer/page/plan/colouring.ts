import type { Points } from '../map/view.js';
import { extent, indexes } from '../numbers.js';

/** Bounds the work where very many sites share a narrow strip. */
const LONGEST_LOOK_BACK = 2_000;

/**
 * Sweeps over the sites, giving each the colour whose nearest use so far is furthest away. Those
 * with a `fixed` colour go first.
 */
export function distinctColours(
  sites: Points,
  colourCount: number,
  fixed: (site: number) => number | undefined = () => undefined,
): Uint8Array {
  const colours = new Uint8Array(sites.x.length).map(
    (_, site) => fixed(site) ?? site % colourCount,
  );
  if (sites.x.some(Number.isNaN)) return colours;
  const span = (axis: Float64Array): number => extent(axis)[1] - extent(axis)[0];
  const [along, across] = span(sites.x) >= span(sites.y) ? [sites.x, sites.y] : [sites.y, sites.x];
  const sorted = indexes(along.length).sort((a, b) => along[a] - along[b] || across[a] - across[b]);
  const settled = sorted.filter((site) => fixed(site) !== undefined);
  const order = sorted.filter((site) => fixed(site) === undefined);
  const nearestUse = new Float64Array(colourCount);
  let passed = 0;
  order.forEach((site, position) => {
    nearestUse.fill(Infinity);
    let furthest = Infinity;
    function look(among: Uint32Array, from: number, step: number): void {
      for (let count = 0; count < LONGEST_LOOK_BACK; count++) {
        const other = among[from + step * count];
        const apart = (along[site] - along[other]) ** 2;
        if (other === undefined || apart > furthest) return;
        const squared = apart + (across[site] - across[other]) ** 2;
        if (squared >= nearestUse[colours[other]]) continue;
        nearestUse[colours[other]] = squared;
        furthest = extent(nearestUse)[1];
      }
    }
    while (along[settled[passed]] < along[site]) passed++;
    look(order, position - 1, -1);
    look(settled, passed - 1, -1);
    look(settled, passed, 1);
    colours[site] = nearestUse.indexOf(furthest);
  });
  return colours;
}
