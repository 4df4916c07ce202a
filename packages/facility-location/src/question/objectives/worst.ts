import { repriced } from '../costs.js';
import { noSites, type ObjectiveDefinition, unweighed, withMeanDistance } from './contract.js';
import type { Rounding } from './style.js';

const NO_CAPACITIES =
  '--objective worst does not support capacities. Drop them, or try --objective fewest with ' +
  'several values of --max-distance.';

/** The longest distance from a client to one of K sites. Sites are free, and demands play no part. */
export const worst: ObjectiveDefinition = {
  label: 'Shortest worst trip',
  needs: { open: 'the number of sites' },
  excludes: {
    unservedCost: unweighed('worst'),
    capacity: NO_CAPACITIES,
    capacitated: NO_CAPACITIES,
  },
  ignores: ['openingCost', 'costPerDistance', 'split'],
  recost: (stated) => ({
    ...repriced(stated, 0, new Float64Array(stated.demands.length).fill(1)),
    travel: 'longest',
  }),
  word(result, style) {
    const amount = (value: number, rounding?: Rounding): string =>
      style.number(value, rounding) + style.unit;
    const longest = amount(result.cost);
    const least = amount(result.lowerBound, 'down');
    const sites = style.counted(result.open.length, 'site');
    const withThese = result.rules ? 'within the limits' : `with ${sites}`;
    return {
      quantity: 'longest distance',
      heading: 'Longest distance',
      amount,
      figures: [
        { label: 'Longest distance', value: longest, detail: 'from a client to its site' },
        { label: 'Proven minimum', value: least, detail: `a gap of ${style.gap(result.gap)}` },
      ],
      outcome: withMeanDistance(`The longest distance is ${longest}.`, result, style),
      headline: `No client is further than ${amount(result.cost, 'up')} from its site.`,
      proof: `It is proven that ${withThese} some client is at least ${least} away.`,
      limit: (bound) =>
        `${noSites(result, style, 'bring')} it below ${style.number(bound, 'down')}`,
      noneBetter: `${withThese} the longest distance cannot be shorter`,
    };
  },
};
