import { figure, InfeasibleError } from '../../errors.js';
import type { Rule } from '../costs.js';
import { cheapestCounted, NO_LIMITS, poolOf, sumOver } from '../site-limits.js';
import { sufficient, tolerated } from '../tolerance.js';
import { loadsUnder } from './capacities.js';
import { service } from './service.js';
import { unserved } from './unserved.js';

/** An open site takes at least some load. One that could not hold as much cannot open. */
export const minLoad: Rule = {
  apply({ capacity, costs }, terms, places) {
    const { ids, minLoads } = places.sites;
    const floors =
      terms.minLoad === undefined ? minLoads : new Float64Array(ids.length).fill(terms.minLoad);
    if (!floors) return undefined;
    const own =
      capacity ??
      loadsUnder(
        floors.map(() => Infinity),
        terms,
        places,
      );
    const holds = (site: number): boolean =>
      sufficient(floors[site]) <= tolerated(Math.min(own.limits[site], own.totalLoad));
    return {
      capacity: { ...own, floors },
      costs: costs.map((cost, site) => (holds(site) ? cost : Infinity)),
    };
  },

  check({ capacity, costs, kept, limits, sitesWanted }, { forbid = [] }, { sites: { ids } }) {
    if (!capacity?.floors) return;
    const { floors, totalLoad } = capacity;
    const allowed = [...costs.keys()].filter((site) => costs[site] < Infinity);
    const forbidden = new Set(forbid);
    const needed = allowed.length > 0 ? kept : [...ids.keys()];
    const tooSmall = needed.find((site) => costs[site] === Infinity && !forbidden.has(ids[site]));
    if (tooSmall !== undefined) {
      const holds = capacity.limits[tooSmall];
      const most =
        holds < totalLoad
          ? `it holds ${figure(holds)}`
          : `the clients' load is ${figure(totalLoad)} in all`;
      const others = kept.includes(tooSmall) ? 'It is kept' : 'No other site can open either';
      throw new InfeasibleError(
        `Site "${ids[tooSmall]}" must take a load of ${figure(floors[tooSmall])}, but ${most}. ${others}. Lower the least load.`,
      );
    }
    const counts = limits ?? { ...NO_LIMITS, least: sitesWanted };
    const { sites } = cheapestCounted(counts, poolOf(kept, allowed), floors);
    const least = sumOver(sites, floors);
    if (sufficient(least) <= tolerated(totalLoad)) return;
    throw new InfeasibleError(
      `The ${sites.length} sites that must open take a load of at least ${figure(least)}, and the ` +
        `clients' load is ${figure(totalLoad)}. Lower the least load, or ask for fewer sites.`,
    );
  },

  flagIn(terms, { sites }) {
    if (terms.minLoad !== undefined) return '--min-load';
    return sites.minLoads && '--min-load-column';
  },

  objectives: ['cost'],

  excludes: [unserved, service],

  summarise({ capacity }, _, { open, taken, multipliers }) {
    const floors = capacity?.floors;
    if (!floors || open.length === 0) return [];
    const spare = (site: number): number => taken[site] - floors[site];
    const tightest = open.reduce((a, b) => (spare(b) < spare(a) ? b : a));
    const saving = open.reduce((sum, site) => sum + (multipliers.minLoad?.[site] ?? 0), 0);
    const limit = floors[tightest];
    const value = taken[tightest];
    const binds = saving > 0 || (limit > 0 && value <= tolerated(limit));
    return [{ rule: 'minLoad', limit, value, binds, saving }];
  },

  word: ({ rule, saving }, _, worth) =>
    rule === 'minLoad'
      ? `The least load binds.${worth('One unit less at every site', saving)}`
      : undefined,
};
