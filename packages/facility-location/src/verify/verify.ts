import { distanceIn, type Problem } from '@roundtable/metrics';
import type { Result } from '../question/answer.js';
import type { Terms, WithUnits } from '../question/terms.js';
import { checkSummaries, checkTotals } from './accounts.js';
import { checkEarlierBounds, provenAnywhere, withFreeSites } from './anywhere.js';
import { checkBaseline } from './baseline.js';
import { provenBy } from './bound.js';
import { checkOpen, checkServices, matchClients } from './feasibility.js';
import { Findings, OPTIMAL_GAP, TOLERANCE } from './findings.js';
import { questionOf } from './question.js';
import { checkRuleSummaries } from './rule-summaries.js';

export interface Verdict {
  readonly isValid: boolean;
  /** A sentence for each thing that differs, with repeats of one kind cut short. */
  readonly failures: string[];
  /** Recomputed from the problem. */
  readonly cost: number;
  /**
   * What the prices prove, recomputed. It leaves out whatever rests on HiGHS. With K sites for 100,000
   * clients or more, the check may end just above the result's own bound.
   */
  readonly lowerBound: number;
  /** The result's own lower bound is in part HiGHS's word, which cannot be checked here. */
  readonly restsOnHighs: boolean;
  /** What the result claims of its baseline without a proof, as results of earlier releases do. */
  readonly unchecked?: readonly string[];
}

export interface VerifyOptions extends Terms {
  /** Fail on whatever cannot be checked: a bound that rests on HiGHS, or a claim about the baseline. */
  readonly strict?: boolean | undefined;
}

/**
 * Recomputes a result from the problem and the terms it was solved under. No code is shared with
 * the solver, not even distances, so that a fault there cannot vouch for itself.
 */
export function verify(
  problem: Problem,
  result: Result,
  terms: WithUnits<VerifyOptions> = {},
): Verdict {
  const maxDistance = distanceIn(problem, terms.maxDistance ?? Infinity, '--max-distance');
  const service = terms.service?.map(({ share, within }) => ({
    share,
    within: distanceIn(problem, within, '--service'),
  }));
  const findings = new Findings();
  const placed = terms.anywhere ? withFreeSites(problem, result, terms, findings) : problem;
  const question = questionOf(placed, { ...terms, maxDistance, service });
  const open = checkOpen(question, result, findings);
  const rows = matchClients(question, result, findings);
  const services = checkServices(question, open, rows, findings);
  const cost = checkTotals(question, result, open, services, findings);
  checkSummaries(question, result, services, findings);
  checkRuleSummaries(question, result, open, services, terms, findings);
  const unchecked = checkBaseline(question, result, rows, findings);
  for (const claim of terms.strict ? unchecked : []) {
    findings.add(claim, `${claim} --strict does not take that on trust.`);
  }

  const { prices, bound, restsOnHighs, restsOnEnumeration } = result.certificate;
  if (prices.length !== rows.count || !prices.every(Number.isFinite)) {
    findings.add('prices', 'The certificate does not have one finite price for each client.');
  }
  const byClient = Array.from(rows.places, (place) => prices[place] ?? 0);
  const proven = terms.anywhere
    ? provenAnywhere(problem, question, byClient, bound, open.size)
    : provenBy(question, byClient, bound, open, result.certificate.multipliers);
  if (terms.anywhere) checkEarlierBounds(result, findings);
  const isProven = (claim: number): boolean => claim <= proven * (1 + TOLERANCE) + cost.doubt;
  if (terms.strict && restsOnHighs && !isProven(result.lowerBound)) {
    findings.add(
      'bounds',
      `The lower bound is given as ${result.lowerBound}, but the certificate alone proves ${proven}. ` +
        `The rest is the word of ${restsOnEnumeration ? 'the solver' : 'HiGHS'}, which --strict does not take.`,
    );
  }
  if (!isProven(bound)) {
    // The check of all positions gives up where a whole region is about equally good.
    const found = terms.anywhere ? 'were found to prove only' : 'prove only';
    findings.add('bounds', `The certificate claims ${bound}, but its prices ${found} ${proven}.`);
  }
  checkClaims(result, findings);

  const failures = findings.sentences;
  const isValid = failures.length === 0;
  return {
    isValid,
    failures,
    cost: cost.value,
    lowerBound: proven,
    restsOnHighs,
    ...(unchecked.length > 0 && { unchecked }),
  };
}

/** The lower bound, the gap and the status must follow from the cost and the certificate. */
function checkClaims(result: Result, findings: Findings): void {
  const { cost, lowerBound, certificate, status } = result;
  const fail = (sentence: string): void => findings.add(sentence, sentence);
  if (!(lowerBound >= 0 && lowerBound <= cost * (1 + TOLERANCE))) {
    fail(`The lower bound ${lowerBound} is not between 0 and the cost ${cost}.`);
  }
  const [source, backed] = certificate.restsOnHighs
    ? ['the exact step', result.steps.findLast(({ step }) => step === 'exact')?.lowerBound]
    : ['the certificate', certificate.bound];
  if (backed === undefined) {
    fail('The lower bound is said to rest on HiGHS, but the result has no exact step.');
  } else if (!(Math.abs(lowerBound - backed) <= TOLERANCE * backed)) {
    fail(`The lower bound is given as ${lowerBound}, but ${source} has ${backed}.`);
  }

  const gap = cost > 0 ? (cost - lowerBound) / cost : 0;
  findings.compare('gaps', 'The gap', result.gap, gap, TOLERANCE);
  if ((status === 'optimal') !== gap <= OPTIMAL_GAP) {
    fail(
      `The status is "${status}" at a gap of ${gap}, but "optimal" means within ${OPTIMAL_GAP}.`,
    );
  }
}
