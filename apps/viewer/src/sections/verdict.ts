import type { Result } from '@roundtable/facility-location';
import { isProvenBest, restOfProof, type Wording } from '@roundtable/facility-location/question';
import { formatGap } from '../format.js';
import { html, type Markup } from '../html.js';

export function gapBetween(cost: number, lowerBound: number): number {
  return cost > 0 ? Math.max(0, (cost - lowerBound) / cost) : 0;
}

function headline({ status }: Result, aim: Wording): string {
  if (status === 'optimal') return 'This plan is optimal.';
  return (status === 'time-limit' ? 'The search was stopped early. ' : '') + aim.headline;
}

function proof(result: Result, aim: Wording): string {
  if (isProvenBest(result)) return `It is proven that ${aim.noneBetter}.`;
  if (result.lowerBound === 0) return 'No lower bound above zero was proven.';
  if (result.status !== 'optimal') return aim.proof;
  return `It is proven that no plan lowers the ${aim.quantity} by more than one part in a million.`;
}

/** The gap in plain words. */
export function verdictOf(result: Result, aim: Wording): Markup {
  const { status, certificate, cost } = result;
  const sentences = [proof(result, aim)];
  if (status === 'time-limit') {
    sentences.push(
      'This is the best plan found before the time limit or an interruption; ' +
        `a longer run may lower the ${aim.quantity} or tighten the proof.`,
    );
  }
  if (certificate.restsOnHighs) {
    sentences.push(
      `Part of the proof rests on ${restOfProof(result).replace('HiGHS', 'the HiGHS solver')}. Without it, the prices saved with the result ` +
        `prove a bound of ${aim.amount(certificate.bound, 'down')}, ` +
        `a gap of ${formatGap(gapBetween(cost, certificate.bound))}.`,
    );
  }
  return html`<p class="verdict ${status}"><strong>${headline(result, aim)}</strong> ${sentences.join(' ')}</p>`;
}
