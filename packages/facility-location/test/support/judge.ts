import assert from 'node:assert/strict';
import {
  InfeasibleError,
  NoSolutionError,
  type Result,
  type SolveOptions,
  solve,
} from '@roundtable/facility-location';
import { parseResult, verify } from '@roundtable/facility-location/verify';
import { type RulingSetName, rulingSets } from '@roundtable/protocols';
import fc from 'fast-check';
import type { Instance } from './arbitraries.js';
import { type Case, withTerms } from './cases.js';
import { bruteForce, valueAt } from './questions.js';

/** Solves a case and holds all that the solver says against brute force. Returns how it ended. */
async function judge(given: Case, options: SolveOptions): Promise<string> {
  const optimum = bruteForce(given);
  let result: Result;
  try {
    result = await solve(given.problem, { ...given.terms, ...options });
  } catch (error) {
    if (error instanceof NoSolutionError && !options.exact && optimum === Infinity)
      return 'not found';
    if (error instanceof InfeasibleError && optimum === Infinity) return 'infeasible';
    throw error;
  }
  assert.ok(optimum < Infinity, 'there is no solution');

  // On a sphere one place can have two names, which formulas put up to a nanometre apart.
  const { distances, clients } = given.problem;
  const isSphere = distances.kind === 'points' && distances.geometry === 'great-circle';
  const noise = isSphere ? 1e-10 * clients.demands.reduce((a, b) => a + b) : 0;
  const atMost = (low: number, high: number, what: string) =>
    assert.ok(low <= high * (1 + (isSphere ? 1e-7 : 1e-12)) + noise, `${what}: ${low} > ${high}`);
  for (const { lowerBound, cost } of [result, ...result.steps, ...result.convergence]) {
    atMost(lowerBound, optimum, 'a bound is above the optimum');
    atMost(optimum, cost ?? Infinity, 'a cost is below the optimum');
    atMost(result.cost * (1 - 1e-9), cost ?? Infinity, 'a better plan was lost');
  }
  if (result.baseline) {
    const { cost, isFeasible, open } = result.baseline;
    const today = valueAt(
      given,
      open.map((id) => given.problem.sites.ids.indexOf(id)),
    );
    assert.equal(isFeasible, today < Infinity, 'the baseline is misjudged');
    if (isFeasible) atMost(today, cost ?? Number.NaN, 'the baseline is too cheap');
  }
  if (!result.objective)
    atMost(result.protocol.alphaBound, optimum, 'the α bound is above the optimum');
  if (options.exact) assert.equal(result.status, 'optimal', `not proven: ${result.warnings}`);
  // These cases are so small that the full search tries every set of sites.
  const mustBeOptimal = result.status === 'optimal' || (!options.refine && !options.gap);
  if (mustBeOptimal) atMost(result.cost * (1 - 1e-6), optimum, 'not optimal');

  // JSON turns NaN and Infinity into null, which then fails to parse or to compare.
  const stored = parseResult(JSON.stringify(result));
  assert.deepEqual(stored, result);
  assert.deepEqual(
    verify(given.problem, stored, { ...given.terms, strict: !result.certificate.restsOnHighs })
      .failures,
    [],
  );

  // Whatever prices a result carries, the verifier must not find more proven than is true.
  for (const factor of [1, 1.3, 1e6]) {
    const prices = result.certificate.prices.map((price, at) => factor * price + (factor - 1) * at);
    const forged = { ...result, certificate: { ...result.certificate, prices } };
    atMost(
      verify(given.problem, forged, given.terms).lowerBound,
      optimum,
      'the verifier was fooled',
    );
  }
  const understated = { ...result, cost: result.cost * 0.999 - 1e-6 - 1e8 * noise };
  assert.equal(verify(given.problem, understated, given.terms).isValid, false);
  return result.certificate.restsOnHighs ? 'optimal by HiGHS' : result.status;
}

const anyRulingSet = fc.constantFrom(...(Object.keys(rulingSets) as RulingSetName[]));

/** Judges instances under random terms, and returns each way in which a case ended. */
export async function endings(
  source: fc.Arbitrary<Instance>,
  options: SolveOptions,
  parameters: fc.Parameters<unknown>,
  ask: (instance: Instance) => fc.Arbitrary<Case> = withTerms,
): Promise<string[]> {
  const seen = new Set<string>();
  const property = fc.asyncProperty(
    source.chain(ask),
    anyRulingSet,
    fc.nat(),
    async (given, rulingSet, seed) => {
      seen.add(await judge(given, { ...options, rulingSet, seed }));
    },
  );
  await fc.assert(property, { ...parameters, unbiased: true, includeErrorInReport: true });
  return [...seen];
}
