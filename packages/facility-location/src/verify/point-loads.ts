import type { Formula } from './formulas.js';
import type { Bid, Loads } from './ruler.js';

type Positions = readonly (readonly number[])[];

/**
 * Loads without visiting every pair. A group of sites is halved, again and again, with the bids that
 * can reach its bounding box, until not even a site at the best spot for each bid would matter.
 */
export function loadsByHalving(
  positions: { readonly clients: Positions; readonly sites: Positions },
  distance: (client: number, site: number) => number,
  { atLeast, distance: between }: Formula,
): Loads {
  const width = positions.clients[0].length;
  const partsTwins = between([0, 0], [0, 0]) > 0;
  const origins = Float64Array.from(positions.clients.flat());
  return (allBids, allSites, limit, harmless) => {
    const loads = new Float64Array(positions.sites.length);
    const loadOf = (site: number, bids: readonly Bid[]): number =>
      bids.reduce((sum, { client, price, weight }) => {
        const away = distance(client, site);
        return away <= limit ? sum + Math.max(0, price - weight * away) : sum;
      }, 0);

    function visit(sites: number[], given: readonly Bid[]): void {
      const { low, high } = boxAround(sites.map((site) => positions.sites[site]));
      let most = 0;
      const bids = given.filter(({ client, price, weight }) => {
        let squared = 0;
        for (let axis = 0; axis < width; axis++) {
          const at = origins[client * width + axis];
          const outside = Math.max(0, low[axis] - at, at - high[axis]);
          squared += outside * outside;
        }
        const away = Math.max(0, atLeast(Math.sqrt(squared)));
        if (away > limit || weight * away >= price) return false;
        most += price - weight * away;
        return true;
      });
      const doubtful = sites.filter((site) => !(most <= harmless(site)));
      for (const site of sites) loads[site] = most;
      const spreads = high.map((value, axis) => value - low[axis]);
      const axis = spreads.indexOf(Math.max(...spreads));
      if (spreads[axis] > 0 && doubtful.length > 1) {
        doubtful.sort((a, b) => positions.sites[a][axis] - positions.sites[b][axis]);
        visit(doubtful.slice(0, doubtful.length >> 1), bids);
        visit(doubtful.slice(doubtful.length >> 1), bids);
        return;
      }
      // These are at one place, and so alike, unless the formula parts a point from its twin.
      let alike: number | undefined;
      for (const site of doubtful) {
        if (alike === undefined || partsTwins) alike = loadOf(site, bids);
        loads[site] = alike;
      }
    }
    if (allSites.length > 0) visit([...allSites], allBids);
    return loads;
  };
}

function boxAround(points: Positions): { low: number[]; high: number[] } {
  const low = [...points[0]];
  const high = [...points[0]];
  for (const point of points) {
    for (let axis = 0; axis < point.length; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { low, high };
}
