// Each objective in the planner's terms.
import type { Objective, Result } from '@roundtable/facility-location';
import { counted, formatGap, formatNumber, formatShare, ROUNDING_GAP } from '../format.js';

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly detail: string;
}

export interface Aim {
  /** What `cost` measures, as it stands in a sentence. */
  readonly quantity: string;
  /** The plan's main figure, and what is proven about it. */
  readonly figures: readonly [Figure, Figure];
  /** Where the plan is not known to be optimal. */
  readonly headline: string;
  readonly proof: string;
  /** Ends "It is proven that …" of an optimal plan. */
  readonly noneBetter: string;
  /** Writes a value of the quantity. */
  amount(value: number): string;
}

function lowestCost(result: Result): Aim {
  const { cost, lowerBound, gap, unservedCost } = result;
  const parts = [
    `${formatNumber(result.openingCost)} to open`,
    `${formatNumber(result.connectionCost)} to serve`,
    ...(unservedCost ? [`${formatNumber(unservedCost)} for the unserved`] : []),
  ];
  const bound = formatNumber(lowerBound);
  const isProven = lowerBound > 0 || gap <= 0;
  return {
    quantity: 'cost',
    figures: [
      { label: 'Total cost', value: formatNumber(cost), detail: parts.join(', ') },
      { label: 'Proven gap', value: formatGap(gap), detail: `lower bound ${bound}` },
    ],
    headline: isProven
      ? `At most ${formatGap(gap)} of the cost could still be saved.`
      : 'How much could be saved is not known.',
    proof: isProven
      ? `It is proven that no plan costs less than ${bound}, ` +
        `so a better one would save ${formatNumber(cost - lowerBound)} at the very most.`
      : 'No lower bound above zero was proven.',
    noneBetter: 'no plan costs less',
    amount: formatNumber,
  };
}

function mostCovered({ coverage, cost, lowerBound, gap, open }: Result): Aim {
  const { total = cost, covered = 0, atMost = total - lowerBound } = coverage ?? {};
  const share = formatShare(covered, total);
  const ceiling = gap <= ROUNDING_GAP ? share : formatShare(atMost, total, Math.ceil);
  const noSites =
    open.length === 1 ? 'no single site covers' : `no ${counted(open.length, 'site')} cover`;
  const ofTotal = (part: number): string => `${formatNumber(part)} of ${formatNumber(total)}`;
  return {
    quantity: 'uncovered demand',
    figures: [
      { label: 'Demand covered', value: share, detail: ofTotal(covered) },
      { label: 'Proven ceiling', value: ceiling, detail: `at most ${formatNumber(atMost)}` },
    ],
    headline: `This plan covers ${share} of demand.`,
    proof: `It is proven that ${noSites} more than ${ceiling}.`,
    noneBetter: `${noSites} more`,
    amount: formatNumber,
  };
}

function fewestSites({ cost, lowerBound }: Result): Aim {
  const least = Math.ceil(lowerBound - ROUNDING_GAP);
  const spare = cost > least ? `at most ${formatNumber(cost - least)} to spare` : 'none to spare';
  return {
    quantity: 'number of sites',
    figures: [
      { label: 'Sites needed', value: formatNumber(cost), detail: 'to keep everyone in reach' },
      { label: 'Proven minimum', value: formatNumber(least), detail: spare },
    ],
    headline: `This plan keeps everyone in reach with ${counted(cost, 'site')}.`,
    proof: `It is proven that it takes at least ${formatNumber(least)}.`,
    noneBetter: 'fewer sites cannot keep everyone in reach',
    amount: formatNumber,
  };
}

function shortestWorst({ cost, lowerBound, gap, open }: Result, suffix: string): Aim {
  const amount = (value: number): string => formatNumber(value) + suffix;
  const withThese = `with ${counted(open.length, 'site')}`;
  return {
    quantity: 'longest distance',
    figures: [
      { label: 'Longest distance', value: amount(cost), detail: 'from a client to its site' },
      { label: 'Proven minimum', value: amount(lowerBound), detail: `a gap of ${formatGap(gap)}` },
    ],
    headline: `No client is further than ${amount(cost)} from its site.`,
    proof: `It is proven that ${withThese} some client is at least ${amount(lowerBound)} away.`,
    noneBetter: `${withThese} the longest distance cannot be shorter`,
    amount,
  };
}

const aims: Readonly<Record<Objective, (result: Result, suffix: string) => Aim>> = {
  cost: lowestCost,
  coverage: mostCovered,
  fewest: fewestSites,
  worst: shortestWorst,
};

/** `suffix` follows a distance. */
export function aimOf(result: Result, suffix = ''): Aim {
  return aims[result.objective ?? 'cost'](result, suffix);
}
