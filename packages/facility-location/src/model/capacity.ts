// What the sites can hold, and the figures that show when it is not enough.

import { marksOn, type Space } from '@roundtable/metrics';
import { figure, InfeasibleError, listIds } from '../errors.js';
import type { Capacity, Costs } from '../question/costs.js';
import { wordLimits } from '../question/rules/site-count.js';
import { poolOf, relaxedChoice, type SiteLimits, sumOver } from '../question/site-limits.js';
import type { Terms } from '../question/terms.js';
import { tolerated } from '../question/tolerance.js';

/** What these checks need of a model. */
interface Sites extends Costs {
  readonly clientIds: readonly string[];
  readonly sites: Int32Array;
  readonly space: Space;
  readonly hasGaps: boolean;
  readonly stated: Costs;
}

/** The kept sites, then the others that may open, largest first. */
export function largestFirst({ sites, kept }: Sites, { limits }: Capacity): number[] {
  const isKept = new Set(kept);
  const free = sites.filter((site) => !isKept.has(site));
  return [...kept, ...free.sort((a, b) => limits[b] - limits[a] || a - b)];
}

/** The fewest sites that hold the total load. Throws if the permitted ones cannot serve everyone. */
export function leastToHold(model: Sites, capacity: Capacity, terms: Terms): number {
  const { limits, totalLoad } = capacity;
  const { sitesWanted, kept } = model;
  checkEachFits(model, capacity);
  const order = largestFirst(model, capacity);
  const held = (count: number): number =>
    order.slice(0, count).reduce((sum, site) => sum + limits[site], 0);
  let least = 0;
  for (let room = 0; least <= order.length && tolerated(room) < totalLoad; least++) {
    room += limits[order[least]] ?? 0;
  }
  const needs = `The clients' load is ${figure(totalLoad)}`;
  if (least > order.length) {
    throw new InfeasibleError(
      `${needs}, and all ${order.length} sites that may open hold ${figure(held(least))}. Raise ` +
        'the capacities, add sites, or let clients go unserved with --unserved-cost.',
    );
  }
  const permitted = model.limits ?? model.stated.limits;
  const most = permitted
    ? mostRoom(model, capacity, { ...permitted, most: sitesWanted || permitted.most })
    : Infinity;
  if (tolerated(most) < totalLoad) {
    throw new InfeasibleError(
      `${needs}, and under ${wordLimits(terms)} the sites hold at most ${figure(most)}. Loosen that, ` +
        'raise the capacities, or let clients go unserved with --unserved-cost.',
    );
  }
  if (sitesWanted && least > sitesWanted) {
    const including = kept.length > 0 ? ', with the kept ones,' : '';
    const [largest, hold] =
      sitesWanted === 1 ? ['site', 'holds'] : [`${sitesWanted} sites`, 'hold'];
    throw new InfeasibleError(
      `${needs}, and the largest ${largest}${including} ${hold} ` +
        `${figure(held(sitesWanted))}. Raise --open to at least ${least}, raise the capacities, ` +
        'or let clients go unserved with --unserved-cost.',
    );
  }
  return least;
}

/** No permitted set of sites holds more of the load. */
function mostRoom({ kept, sites }: Sites, capacity: Capacity, limits: SiteLimits): number {
  const rooms = capacity.limits.map((limit) => Math.min(limit, capacity.totalLoad));
  const { within, beyond, share } = relaxedChoice(
    limits,
    poolOf(kept, sites),
    rooms.map((room) => -room),
  );
  return (1 - share) * sumOver(within, rooms) + share * sumOver(beyond, rooms);
}

function checkEachFits(model: Sites, { limits, loads, isSplit }: Capacity): void {
  const { space, maxDistance } = model;
  const allowed = marksOn(space.n, model.sites);
  const smallest = model.sites.reduce((least, site) => Math.min(least, limits[site]), Infinity);
  const roomFor = (client: number): number => {
    const row = space.toSites.row(space.firstClient + client, maxDistance);
    const { count, ranks } = row.within(allowed, Infinity);
    const sites = ranks.subarray(0, count);
    return sites.reduce(
      (room, at) => (isSplit ? room + limits[at] : Math.max(room, limits[at])),
      0,
    );
  };
  let everywhere: number | undefined;
  const tooLarge = [...loads.keys()].filter((client) => {
    if (loads[client] <= smallest) return false;
    if (!model.hasGaps) everywhere ??= roomFor(client);
    return loads[client] > tolerated(everywhere ?? roomFor(client));
  });
  if (tooLarge.length === 0) return;
  const [first, ...others] = tooLarge;
  const which = isSplit ? 'the sites in its reach hold' : 'the largest site in its reach holds';
  const alike = others.map((client) => model.clientIds[client]);
  throw new InfeasibleError(
    `Client "${model.clientIds[first]}" has a load of ${figure(loads[first])}, and ${which} ` +
      `${figure(roomFor(first))}.${alike.length > 0 ? ` Also too large: ${listIds(alike)}.` : ''} ` +
      `${isSplit ? 'Raise' : 'Allow --split, raise'} the capacities, or give --unserved-cost.`,
  );
}

/** For a `proof` by exhaustive search, which has no simple figures to show. */
export function cannotFit(
  { sitesWanted, capacity, limits }: Costs,
  proof: string,
): InfeasibleError {
  if (!capacity) {
    return new InfeasibleError(
      `${proof} proves that no set of sites meets all the rules. Loosen one.`,
    );
  }
  if (limits || capacity.floors) {
    const loads = capacity.floors ? 'the limits on load' : 'the capacities';
    return new InfeasibleError(
      `${proof} proves that the clients do not fit ${loads} in any permitted set of sites. Loosen ` +
        `those or the limits on sites${capacity.isSplit ? '' : ', or allow --split'}.`,
    );
  }
  const count = sitesWanted ? ` of ${sitesWanted} sites` : '';
  return new InfeasibleError(
    `${proof} proves that the clients cannot be fitted into the capacities${count}. Raise them` +
      `${capacity?.isSplit ? '' : ', allow --split'}, or give --unserved-cost.`,
  );
}
