import type { Result } from '@roundtable/facility-location';
import { renderReplay, renderReport } from '@roundtable/viewer';
import { describe, expect, it } from 'vitest';
import { fiveTowns, gridPlan, samplePlan } from './support/plans.js';
import { electionTrace } from './support/traces.js';

const towns = fiveTowns();
const reportWith = (changes: Partial<Result>): string =>
  renderReport({ ...towns, result: { ...towns.result, ...changes } });

describe('the gap in plain words', () => {
  it('says how much could still be saved', () => {
    const page = renderReport(towns);
    expect(page).toContain('At most 1% of the cost could still be saved.');
    expect(page).toContain('no plan costs less than 990, so a better one would save 10 at');
    expect(page).not.toMatch(/is optimal|HiGHS|stopped early/);
  });

  it.each([
    [0.000501, '0.051%'],
    [0.0000012, '0.0002%'],
    [0.07, '7%'],
    [0.9991, '100%'],
  ])('never rounds a gap of %s down', (gap, text) => {
    expect(reportWith({ gap })).toContain(`At most ${text} of the cost`);
  });

  it('tells an exact optimum from one within the tolerance', () => {
    const exact = reportWith({ status: 'optimal', gap: 1e-15, lowerBound: 1000 });
    expect(exact).toContain('This plan is optimal.</strong> It is proven that no plan costs less.');
    expect(reportWith({ status: 'optimal', gap: 1e-8 })).toContain('one part in a million');
  });

  it('says when the search was cut short, or proved nothing', () => {
    const page = reportWith({ status: 'time-limit', gap: 1, lowerBound: 0 });
    expect(page).toContain('The search was stopped early. How much could be saved is not known.');
  });

  it('says what is proven without HiGHS', () => {
    const certificate = { prices: [], bound: 950, restsOnHighs: true };
    const page = reportWith({ status: 'optimal', gap: 0, lowerBound: 1000, certificate });
    expect(page).toMatch(/rests on the HiGHS solver.*a bound of 950, a gap of 5%/);
  });
});

describe('the steps', () => {
  it('shows what each one contributed', () => {
    const page = renderReport(towns);
    expect(page).toContain('Found the first plan, in 40 rounds with 1,200 messages.');
    expect(page).toMatch(/Local search<\/th>.*Lowered the cost by 20%.*Lagrangian bound<\/th>/s);
    expect(page).toMatch(/Lagrangian bound<\/th>.*Raised the bound by 98%/s);
  });

  it('charts a start without a plan, and a cost of zero', () => {
    const steps: Result['steps'] = [
      { step: 'protocol', cost: null, lowerBound: 0 },
      { step: 'repair', cost: 0, lowerBound: 0 },
      { step: 'lagrangian', cost: 0, lowerBound: 0 },
    ];
    const page = reportWith({ steps, convergence: [] });
    expect(page).toMatch(/Found no plan.*Found the first plan.*Improved neither/s);
    expect(page.match(/<main>.*<\/main>/s)?.[0]).not.toMatch(/NaN|Infinity|null/);
  });
});

describe('the page', () => {
  it('carries outlines and their credit for geographic input only', () => {
    const geographic = renderReport(samplePlan({ geometry: 'great-circle', points: [[48, 2]] }));
    for (const part of ['id="outlines"', 'Natural Earth']) {
      expect(geographic).toContain(part);
      expect(renderReport(towns)).not.toContain(part);
    }
  });

  it('keeps the licences of the libraries in it', () => {
    for (const library of ['d3-geo', 'd3-zoom', 'topojson-client', 'world-atlas']) {
      expect(renderReport(towns)).toMatch(new RegExp(`<h3>${library}</h3><pre>Copyright`));
    }
  });

  it('does not depend on how long the run took', () => {
    expect(reportWith({ timing: { total: 3 } })).toBe(renderReport(towns));
  });

  it('takes under 40 bytes a point', () => {
    expect(renderReport(gridPlan(100_000, 20)).length).toBeLessThan(4_000_000);
  });

  it('says when a replay follows only a sample', () => {
    const replay = (watched: number): string =>
      renderReplay({ title: 'Run', trace: electionTrace(4000, watched) });
    expect(replay(1000)).toContain('a sample of 1,000 of the 4,000 nodes');
    expect(replay(4000)).not.toContain('a sample of');
  });

  it('refuses the result of another problem, and a trace it cannot read', () => {
    const other = fiveTowns(['a', 'b', 'c', 'd', 'e']).result;
    expect(() => reportWith(other)).toThrow('"a" is not a site');
    expect(() => reportWith({ assignments: [] })).toThrow('it assigns 0 clients, not 5');
    const trace = electionTrace(3);
    const replayOf = (changes: object) => () =>
      renderReplay({ title: 'Run', trace: { ...trace, ...changes } });
    expect(replayOf({ format: 2 })).toThrow('format 1');
    expect(replayOf({ rounds: [] })).toThrow('without rounds');
    expect(replayOf({ watched: [0, 1] })).toThrow('node 2');
  });
});
