import { isProvenBest } from '../answer.js';
import { repriced } from '../costs.js';
import { noSites, type ObjectiveDefinition, unweighed, withMeanDistance } from './contract.js';

/** The demand that K sites leave out of reach. Sites are free, and a client's penalty is its demand. */
export const coverage: ObjectiveDefinition = {
  label: 'Most people within reach',
  needs: {
    open: 'the number of sites',
    maxDistance: 'the distance within which a client counts as covered',
  },
  excludes: { unservedCost: unweighed('coverage') },
  ignores: ['openingCost', 'costPerDistance'],
  recost: (stated) => ({
    ...repriced(stated, 0, new Float64Array(stated.demands.length)),
    travel: 'free',
    penalties: stated.demands,
  }),
  wordSaving: (amount) => `cover roughly ${amount} more of the demand`,
  word(result, style) {
    const { number } = style;
    const { cost, lowerBound } = result;
    const { total = cost, covered = 0, atMost = total - lowerBound } = result.coverage ?? {};
    const share = style.share(covered, total);
    const amounts = `${number(covered)} of ${number(total)}`;
    const isTight = (bound: number): boolean => isProvenBest({ cost, lowerBound: bound });
    const ceiling = isTight(lowerBound) ? share : style.share(atMost, total, 'up');
    const noneBetter = `${noSites(result, style, 'cover')} more`;
    return {
      quantity: 'uncovered demand',
      heading: 'Uncovered',
      amount: number,
      figures: [
        { label: 'Demand covered', value: share, detail: amounts },
        { label: 'Proven ceiling', value: ceiling, detail: `at most ${number(atMost, 'up')}` },
      ],
      outcome: withMeanDistance(`It covers ${share} of demand (${amounts}).`, result, style),
      headline: `This plan covers ${share} of demand.`,
      proof: `It is proven that ${noneBetter} than ${ceiling}.`,
      limit: (bound) =>
        isTight(bound)
          ? noneBetter
          : `${noneBetter} than ${style.share(total - bound, total, 'up')}`,
      noneBetter,
      total,
      leftOut: 'not covered',
      change: (size, isWorse) => `covers ${size} ${isWorse ? 'less' : 'more'}`,
    };
  },
};
