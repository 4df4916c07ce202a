import type { Result } from '@roundtable/facility-location';
import { formatGap, formatNumber, ROUNDING_GAP } from '../format.js';

/** The gap in plain words. */
export interface Verdict {
  readonly headline: string;
  readonly sentences: readonly string[];
}

export function gapBetween(cost: number, lowerBound: number): number {
  return cost > 0 ? Math.max(0, (cost - lowerBound) / cost) : 0;
}

function headline({ status, gap, lowerBound }: Result): string {
  if (status === 'optimal') return 'This plan is optimal.';
  const opening = status === 'time-limit' ? 'The search was stopped early. ' : '';
  if (lowerBound <= 0 && gap > 0) return `${opening}How much could be saved is not known.`;
  return `${opening}At most ${formatGap(gap)} of the cost could still be saved.`;
}

function proof({ status, cost, gap, lowerBound }: Result): string {
  if (gap <= ROUNDING_GAP) return 'It is proven that no plan costs less.';
  if (status === 'optimal')
    return 'It is proven that no plan saves more than one part in a million.';
  if (lowerBound <= 0) return 'No lower bound above zero was proven.';
  return (
    `It is proven that no plan costs less than ${formatNumber(lowerBound)}, ` +
    `so a better one would save ${formatNumber(cost - lowerBound)} at the very most.`
  );
}

export function verdictOf(result: Result): Verdict {
  const { status, certificate, cost } = result;
  const sentences = [proof(result)];
  if (status === 'time-limit') {
    sentences.push(
      'This is the best plan found before the time limit or an interruption; ' +
        'a longer run may lower the cost or tighten the proof.',
    );
  }
  if (certificate.restsOnHighs) {
    sentences.push(
      'Part of the proof rests on the HiGHS solver. Without it, the prices saved with the result ' +
        `prove a bound of ${formatNumber(certificate.bound)}, ` +
        `a gap of ${formatGap(gapBetween(cost, certificate.bound))}.`,
    );
  }
  return { headline: headline(result), sentences };
}
