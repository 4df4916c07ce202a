import { InputError } from '@roundtable/metrics';
import type { Rule } from '../costs.js';

export const capacities: Rule = {
  apply(_, { capacity, capacitated, split: isSplit = false }, { clients, sites }) {
    if (capacity === undefined && !capacitated) return undefined;
    const limits =
      capacity === undefined ? sites.capacities : new Float64Array(sites.ids.length).fill(capacity);
    if (!limits) {
      throw new InputError(
        'The sites have no capacities, which --capacitated asks for. Give --capacity, or name ' +
          'their column with --capacity-column.',
      );
    }
    const loads = clients.loads ?? clients.demands;
    const totalLoad = loads.reduce((sum, load) => sum + load, 0);
    return { capacity: { limits, loads, totalLoad, isSplit } };
  },
};
