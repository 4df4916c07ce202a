import { type Distances, InputError } from '@roundtable/metrics';
import type { Rule } from '../costs.js';
import { budget } from './budget.js';
import { capacities } from './capacities.js';
import { groups } from './groups.js';
import { handling } from './handling.js';
import { minLoad } from './min-load.js';
import { reach } from './reach.js';
import { service } from './service.js';
import { siteCount } from './site-count.js';
import { suppliers } from './suppliers.js';
import { unserved } from './unserved.js';

/** Sites may stand at any position. It changes no cost, only which sites there are. */
export const anywhere: Rule = {
  apply: () => undefined,

  check({ openingCosts, maxDistance, kept }, { anywhere: isAsked, forbid, open = 0 }, places) {
    if (!isAsked) return;
    const { distances, clients } = places;
    const other = (maxDistance < Infinity && '--max-distance') || (forbid?.length && '--forbid');
    if (other) throw new InputError(`--anywhere does not work with ${other}. Drop one of them.`);
    const unfit = unfitIn(distances);
    if (unfit) {
      throw new InputError(
        `--anywhere does not work with ${unfit}. Give x and y, or latitude and longitude, with ` +
          'straight lines between them.',
      );
    }
    if (openingCosts.some((cost) => cost !== openingCosts[0])) {
      throw new InputError(
        '--anywhere does not work with opening costs that differ by site. Give one --opening-cost.',
      );
    }
    const areSeparate = distances?.kind === 'points' && distances.sites;
    const most = clients.ids.length + (areSeparate ? kept.length : 0);
    if (open > most) {
      throw new InputError(
        `--open ${open} is more than the ${most} sites that give every client its own. Lower it.`,
      );
    }
  },

  flagIn: (terms) => (terms.anywhere ? '--anywhere' : undefined),

  objectives: ['cost'],

  excludes: [
    reach,
    unserved,
    capacities,
    handling,
    suppliers,
    minLoad,
    service,
    groups,
    budget,
    siteCount,
  ],
};

/** What these distances are, unless they are defined between any two positions of a plane or a globe. */
function unfitIn(distances: Distances | undefined): string | undefined {
  if (distances?.kind === 'graph') return 'roads or a graph';
  if (distances?.kind !== 'points') return 'a matrix or a table of distances';
  const { geometry, dimension } = distances;
  if (geometry !== 'euclidean' && geometry !== 'great-circle') {
    return `the rounded distances of ${geometry}`;
  }
  return dimension === 2 ? undefined : `points of dimension ${dimension}`;
}
