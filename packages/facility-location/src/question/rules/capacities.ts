import { InputError } from '@roundtable/metrics';
import type { Capacity, Places, Rule } from '../costs.js';
import type { Terms } from '../terms.js';

export function loadsUnder(limits: Float64Array, terms: Terms, { clients }: Places): Capacity {
  const loads = clients.loads ?? clients.demands;
  const totalLoad = loads.reduce((sum, load) => sum + load, 0);
  return { limits, loads, totalLoad, isSplit: terms.split ?? false };
}

export const capacities: Rule = {
  apply(_, terms, places) {
    const { capacity, capacitated } = terms;
    const { sites } = places;
    if (capacity === undefined && !capacitated) return undefined;
    const limits =
      capacity === undefined ? sites.capacities : new Float64Array(sites.ids.length).fill(capacity);
    if (!limits) {
      throw new InputError(
        'The sites have no capacities, which --capacitated asks for. Give --capacity, or name ' +
          'their column with --capacity-column.',
      );
    }
    return { capacity: loadsUnder(limits, terms, places) };
  },

  flagIn({ capacity, capacitated }) {
    if (capacity !== undefined) return '--capacity';
    return capacitated ? '--capacitated' : undefined;
  },
};
