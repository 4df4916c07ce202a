import { type Baseline, type Result, solve, type Terms } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { generateProblem, problemFromMatrix } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';

const problemWith = (loads: number[], capacities: number[]) =>
  problemFromMatrix(
    loads.map(() => [1, 5, 2]),
    {
      clients: loads.map((demand, at) => ({ id: `c${at}`, demand })),
      sites: capacities.map((capacity, at) => ({ id: 'ABC'[at], capacity })),
    },
  );

async function solved(loads: number[], capacities: number[], split = false) {
  const problem = problemWith(loads, capacities);
  const terms: Terms = { open: 2, capacitated: true, split, baseline: ['A', 'B'] };
  const result = await solve(problem, terms);
  const baseline = result.baseline as Baseline;
  const verdictOn = (changes: object, strict = false) =>
    verify(problem, { ...result, baseline: { ...baseline, ...changes } } as Result, {
      ...terms,
      strict,
    });
  expect(verdictOn({}, true).failures).toEqual([]);
  return { result, baseline, verdictOn };
}

/** Everyone at B, with the books kept. */
const worsened = (result: Result, loads: number[]) => {
  const cost = 5 * loads.reduce((a, b) => a + b);
  const assignments = loads.map((_, at) => ({
    client: `c${at}`,
    site: 'B',
    distance: 5,
    share: 1,
  }));
  return {
    cost,
    saving: cost - result.cost,
    assignments,
    moved: assignments.map(({ client }) => client),
  };
};

describe("today's cost with capacities", () => {
  it('is proven least for split clients, so a worse assignment does not verify', async () => {
    const { result, baseline, verdictOn } = await solved([3, 3], [4, 9, 9], true);
    expect(baseline.cost).toBeCloseTo(14, 9);
    expect(baseline.certainSaving).toBeUndefined();
    const worse = worsened(result, [3, 3]);
    expect(verdictOn(worse).failures).toEqual([
      expect.stringContaining('may cost as little as 13.9'),
    ]);

    const unproven = { ...worse, prices: undefined, lowerBound: undefined };
    expect(verdictOn(unproven)).toMatchObject({
      isValid: true,
      unchecked: [expect.stringContaining("Today's cost")],
    });
    expect(verdictOn(unproven, true).failures).toEqual([expect.stringContaining('--strict')]);
  });

  it('is only the best found for whole clients, beside the saving that is certain', async () => {
    const { result, baseline, verdictOn } = await solved([3, 3], [4, 9, 9]);
    expect([result.cost, baseline.cost, baseline.lowerBound, baseline.certainSaving]).toEqual([
      9, 18, 14, 5,
    ]);
    expect(result.warnings.join()).toContain('prices prove less');
    expect(verdictOn(worsened(result, [3, 3])).failures[0]).toContain('would cost less at "A"');
    expect(verdictOn({ lowerBound: 18, certainSaving: 9 }).failures[0]).toContain('prove only 14');
    expect(verdictOn({ certainSaving: 9 }).isValid).toBe(false);
  });

  it('is worked out before a stopped search', async () => {
    const problem = generateProblem('uniform', { n: 300, seed: 1 });
    const capacity = problem.clients.demands.reduce((a, b) => a + b) / 7.9;
    const terms = { open: 8, capacity, split: true, baseline: problem.sites.ids.slice(0, 8) };
    const stop = new AbortController();
    const cut = await solve(problem, {
      ...terms,
      wrapUp: stop.signal,
      onRound: () => stop.abort(),
    });
    expect(cut.status).toBe('time-limit');
    expect(cut.baseline?.isCut).toBeUndefined();
    expect(cut.baseline?.lowerBound).toBeGreaterThan((1 - 1e-6) * Number(cut.baseline?.cost));
    expect(verify(problem, cut, { ...terms, strict: true }).failures).toEqual([]);
  });
});

describe("today's sites", () => {
  it('miss the terms only with a proof', async () => {
    const { baseline, verdictOn } = await solved([3, 3, 3], [4, 4, 9]);
    expect(baseline).toMatchObject({ isFeasible: false, shortOfRoom: ['c0', 'c1', 'c2'] });
    expect(verdictOn({ shortOfRoom: ['c0', 'c1'] }).failures[0]).toContain('have enough');
    expect(verdictOn({ open: [...baseline.open, baseline.open[0]] }).isValid).toBe(false);
  });

  it('are otherwise said to have no assignment that was found', async () => {
    const { result, baseline, verdictOn } = await solved([3, 3, 3], [5, 5, 9]);
    expect(baseline).toMatchObject({ isFeasible: false, isUndecided: true });
    expect(result.warnings.join()).toMatch(/No way was found.*every one was tried/);
    expect(verdictOn({ isUndecided: undefined }, true).failures[0]).toContain('nothing proves');
  });
});
