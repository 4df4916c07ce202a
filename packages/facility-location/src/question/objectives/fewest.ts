import { repriced } from '../costs.js';
import { type ObjectiveDefinition, unweighed, withMeanDistance } from './contract.js';

/** The number of sites that keep everyone in reach. Each site costs 1. */
export const fewest: ObjectiveDefinition = {
  label: 'Fewest sites',
  needs: { maxDistance: 'the distance within which a client counts as covered' },
  excludes: {
    open: '--objective fewest finds the number of sites itself. Drop --open, or use --objective coverage.',
    unservedCost: unweighed('fewest'),
  },
  ignores: ['openingCost', 'costPerDistance'],
  recost: (stated) => ({
    ...repriced(stated, 1, new Float64Array(stated.demands.length)),
    travel: 'free',
    sitesWanted: 0,
  }),
  wordSaving: (amount) => `lower the number of sites by roughly ${amount}`,
  word(result, style) {
    const { number, counted } = style;
    const { cost } = result;
    // Under a service level, some clients may be far from every site.
    const isByLevels = result.rules?.some(({ rule }) => rule === 'service');
    const aim = isByLevels ? 'the service levels' : 'everyone in reach';
    const achieves = isByLevels ? 'meets the service levels' : 'covers every client';
    const least = Math.ceil(result.lowerBound - 1e-9);
    const spare = cost > least ? `at most ${number(cost - least)} to spare` : 'none to spare';
    return {
      quantity: 'number of sites',
      heading: 'Sites',
      amount: number,
      figures: [
        { label: 'Sites needed', value: number(cost), detail: `to keep ${aim}` },
        { label: 'Proven minimum', value: number(least), detail: spare },
      ],
      outcome: withMeanDistance(`It ${achieves} with ${counted(cost, 'site')}.`, result, style),
      headline: `This plan keeps ${aim} with ${counted(cost, 'site')}.`,
      proof: `It is proven that it takes at least ${number(least)}.`,
      limit: (bound) => `it takes at least ${counted(bound, 'site')}`,
      noneBetter: `fewer sites cannot keep ${aim}`,
      change: (size, isWorse) => `has ${size} ${isWorse ? 'more' : 'fewer'}`,
    };
  },
};
