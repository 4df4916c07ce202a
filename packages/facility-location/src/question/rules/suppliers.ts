import { InputError } from '@roundtable/metrics';
import { InfeasibleError, listIds } from '../../errors.js';
import type { Rule } from '../costs.js';

/** A site draws what it serves from its nearest supplier. One that no supplier reaches cannot open. */
export const suppliers: Rule = {
  apply({ tariff, costs }, { inboundCost, costPerDistance: rate = 1 }, places) {
    if (inboundCost === undefined && !places.suppliers) return undefined;
    if (inboundCost === undefined) {
      throw new InputError(
        'The suppliers need --inbound-cost: what a unit of demand pays per unit of distance to its site.',
      );
    }
    if (!places.suppliers) {
      throw new InputError('--inbound-cost is for the way from a supplier. Give --suppliers too.');
    }
    const { distances } = places.suppliers;
    const inbound = distances.map((distance) => (distance < Infinity ? inboundCost * distance : 0));
    return {
      tariff: { ...tariff, rate, inbound },
      costs: costs.map((cost, site) => (distances[site] < Infinity ? cost : Infinity)),
    };
  },

  check({ costs, penalties }, { keep = [], baseline = [] }, { sites, suppliers: own }) {
    if (!own) return;
    const named = new Set([...keep, ...baseline]);
    const cutOff = sites.ids.filter(
      (id, site) => named.has(id) && own.distances[site] === Infinity,
    );
    if (cutOff.length > 0) {
      throw new (cutOff.some((id) => keep.includes(id)) ? InfeasibleError : InputError)(
        `No supplier has a route to ${listIds(cutOff)}, which --keep or --baseline names. Add one that has.`,
      );
    }
    if (penalties || costs.some(Number.isFinite) || !own.distances.includes(Infinity)) return;
    throw new InfeasibleError('No supplier has a route to a site that may open. Add one that has.');
  },

  flagIn: (_, places) => places.suppliers && '--suppliers',

  objectives: ['cost'],
};
