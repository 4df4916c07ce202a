import type { Baseline, Result, Sweep } from '@roundtable/facility-location';
import type { Problem } from '@roundtable/metrics';
import { renderReport, renderSweep } from '@roundtable/viewer';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { phone, pixelsIn, textOf, useBrowser, wordsOf } from './support/browser.js';
import { fiveTowns, gridPlan } from './support/plans.js';
import { electionTrace } from './support/traces.js';

const PICKED = '#plan-map .picked';
const MARKS = '#map [data-mark]:visible';
// West serves itself, Évry (demand 2, 30 away) and Middle (5, 40); East itself and Hill (18, 30).
const towns = fiveTowns();
const [west, evry, middle, hill, east] = towns.result.assignments;
const reportWith = (changes: Partial<Result>, unit?: string): string =>
  renderReport({ ...towns, unit, result: { ...towns.result, ...changes } });
const wordsWith = (changes: Partial<Result>, unit?: string): string =>
  wordsOf(reportWith(changes, unit));

const covering: Partial<Result> = {
  objective: 'coverage',
  cost: 5,
  lowerBound: 3,
  gap: 0.4,
  openingCost: 0,
  assignments: [west, evry, hill, east],
  unserved: ['Middle'],
  coverage: { total: 27, covered: 22, atMost: 24 },
};

const baseline: Baseline = {
  open: ['West', 'Évry'],
  cost: 1250,
  saving: 250,
  isFeasible: true,
  opens: ['East'],
  closes: ['Évry'],
  moved: ['Évry', 'Hill', 'East'],
  assignments: [
    west,
    { ...evry, site: 'Évry', distance: 0 },
    middle,
    { ...hill, site: 'West', distance: 85 },
    { ...east, site: 'West', distance: 80 },
  ],
  unserved: [],
};

describe("an objective in the planner's terms", () => {
  it('rounds what is covered down, and its ceiling up', () => {
    const words = wordsWith(covering);
    // 22/27 is 81.48%, and 24/27 is 88.89%.
    expect(words).toContain(
      'covers 81.4% of demand. It is proven that no 2 sites cover more than 88.9%.',
    );
    expect(words).toContain('A demand of 5 (18.6%) is not covered. 1 client is without a site.');
    expect(words).not.toMatch(/cost/i);
  });

  it('counts the fewest sites', () => {
    const words = wordsWith({ objective: 'fewest', cost: 2, lowerBound: 1, gap: 0.5 });
    expect(words).toContain('in reach with 2 sites. It is proven that it takes at least 1.');
  });

  it('gives the worst distance in its unit', () => {
    const words = wordsWith({ objective: 'worst', cost: 40, lowerBound: 30, gap: 0.25 }, 'minutes');
    expect(words).toContain('No client is further than 40 minutes from its site.');
    expect(words).toContain('with 2 sites some client is at least 30 minutes away');
  });

  it('names the step that was cut', () => {
    const [first, second] = towns.result.steps;
    const words = wordsWith({ steps: [first, { ...second, isCut: true }] });
    expect(words.split('Stopped early.')).toEqual([
      expect.stringMatching(/Local search [^a-z]*$/),
      expect.stringMatching(/^ Lowered the cost/),
    ]);
  });
});

describe('the comparison with today', () => {
  it('gives the saving, what opens and closes, and who moves', () => {
    expect(wordsWith({ baseline })).toContain(
      "Saving 250 20% of today's cost of 1,250 Sites that open 1 East Sites that close 1 Évry " +
        'Clients that move 3 77.8% of demand',
    );
  });

  it("gives only the certain saving where today's cost is the best found", () => {
    const words = wordsWith({
      baseline: { ...baseline, lowerBound: 1100.9, certainSaving: 100.99 },
    });
    expect(words).toContain(
      "Certain saving 100.9 today's cost is at least 1,100; the best found is 1,250",
    );
    const undecided = { ...baseline, isFeasible: false, isUndecided: true } as const;
    expect(wordsWith({ baseline: undecided })).toContain('No assignment was found');
  });

  it('calls no increase a saving, and says when today breaks the limits', () => {
    const cheaper = { ...baseline, cost: 800, saving: -200, isFeasible: false };
    expect(wordsWith({ baseline: cheaper })).toMatch(/Increase 200 25% of.*do not meet the limits/);
    const cutOff = { ...baseline, cost: null, saving: null, assignments: [west] };
    expect(wordsWith({ baseline: cutOff })).toContain('Saving unknown');
  });

  it('counts the demand within each distance, the distance itself included', () => {
    expect(wordsWith({ baseline })).toContain(
      'Within This plan Today 20 7.4% 11.1% 40 100% 29.6% 60 100% 29.6% 80 100% 33.3% 100 100% 100%',
    );
    expect(wordsWith(covering)).toContain('Within This plan 10 7.4% 20 7.4% 30 81.4% How');
  });
});

describe.runIf(hasChromium("a planner's questions"))('the map and the lists', () => {
  const open = useBrowser();

  it.runIf(isThorough)('show who is left out, first', async () => {
    const page = await open(reportWith(covering));
    expect(await textOf(page, '#clients tbody tr:first-child')).toBe('Middle Not served 5 –');
    expect(await textOf(page, MARKS)).toBe('Not served');
    await page.locator('#clients .link').first().click();
    expect(await textOf(page, PICKED)).toBe('Middle Client, not served Demand 5');
  });

  it('stand when no site opens', async () => {
    const unserved = towns.problem.clients.ids;
    const page = await open(reportWith({ open: [], sites: [], assignments: [], unserved }));
    expect(await textOf(page, '#sites .pager span')).toBe('There are none.');
    expect(await page.locator('#clients td em').count()).toBe(5);
  });

  it.runIf(isThorough)('show the parts of a split client, and how full each site is', async () => {
    const parts = [
      { ...middle, share: 0.2 },
      { ...middle, site: 'East', share: 0.6 },
    ];
    const [first, second] = towns.result.sites;
    const page = await open(
      reportWith({
        assignments: [west, evry, ...parts, hill, east],
        sites: [
          { ...first, load: 4, capacity: 5 },
          { ...second, load: 22 },
        ],
      }),
    );
    expect(await textOf(page, '#sites tbody tr')).toMatch(/^East 3 22 – – .* West 3 4 5 80% /);
    await page.locator('#clients input').fill('Middle');
    expect(await textOf(page, '#clients tbody tr')).toBe(
      'Middle Not served 1 – 20% | Middle East 3 40 60% | Middle West 1 40 20%',
    );
    await page.locator('#plan-map .surface').press('Enter');
    expect(await textOf(page, PICKED)).toBe(
      'Middle Client 60% East, 40 20% West, 40 20% Not served Demand 5',
    );
  });

  it.runIf(isThorough)('turn between the plan and today', async () => {
    const page = await open(reportWith({ baseline }), phone);
    expect(await textOf(page, MARKS)).toBe('New site | Site that closes');
    expect(await pixelsIn(page, '#plan-map', 'danger')).toBeGreaterThan(10);
    expect(await textOf(page, '#sites td:last-child')).toBe('opens | stays');
    await page.getByRole('button', { name: 'Today', exact: true }).first().tap();
    expect(await pixelsIn(page, '#plan-map', 'danger')).toBe(0);
    await page.locator('#clients input').fill('Hill');
    expect(await textOf(page, '#clients tbody tr')).toBe('Hill East 18 30 West 85');
    await page.locator('#clients .link').first().click();
    expect(await textOf(page, '.views [aria-pressed="true"]')).toBe('This plan');
    expect(await textOf(page, PICKED)).toMatch(/^Hill Client Served by East .* Today West$/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it.runIf(isThorough)(
    'draw a matrix at its positions, on credited roads, in its own unit',
    async () => {
      const positions = Float64Array.of(
        43.73,
        7.41,
        43.74,
        7.41,
        43.73,
        7.42,
        43.72,
        7.43,
        43.73,
        7.43,
      );
      const problem: Problem = {
        ...towns.problem,
        distances: { kind: 'matrix', values: new Float64Array(25), samePoints: true },
        positions: { geometry: 'great-circle', clients: positions },
      };
      const bare = await open(renderReport({ ...towns, problem, unit: 'minutes' }));
      await bare.locator('#plan-map .surface').press('Enter');
      expect(await textOf(bare, PICKED)).toContain(
        'Middle Client Served by West Distance 40 minutes',
      );
      const roads = { points: positions, starts: Int32Array.of(0, 5), credit: '© The surveyors' };
      const page = await open(renderReport({ ...towns, problem: { ...problem, roads } }));
      expect(await textOf(page, '#map .caption')).toContain('© The surveyors');
      const without = await pixelsIn(bare, '#plan-map', 'border');
      expect(await pixelsIn(page, '#plan-map', 'border')).toBeGreaterThan(without + 200);
    },
  );

  it.runIf(isThorough).each(['great-circle', 'euclidean'] as const)(
    'draw the clients alone where sites have no %s position',
    async (geometry) => {
      const clients = Float64Array.of(0, 0, 0, 3, 4, 0, 8, -3, 8, 0);
      const problem: Problem = {
        ...towns.problem,
        distances: { kind: 'matrix', values: new Float64Array(25), samePoints: false },
        positions: { geometry, clients },
      };
      const page = await open(renderReport({ ...towns, problem, trace: electionTrace(10) }));
      expect(await textOf(page, '#map .caption')).toBe('Sites without a position are not drawn.');
      await page.locator('#plan-map .surface').press('Enter');
      expect(await textOf(page, PICKED)).toMatch(/^Middle Client/);
    },
  );

  it.runIf(isThorough)('follow the point that is chosen in a sweep', async () => {
    const { problem } = gridPlan(12, 1);
    const sweep: Sweep = {
      format: 1,
      over: 'open',
      values: [2, 3, 4],
      results: [6, 4, 3].map((perSite) => gridPlan(12, perSite).result),
      skipped: [{ value: 1, reason: '<b>Too few</b>' }],
    };
    const page = await open(renderSweep({ title: 'Grid', problem, sweep }));
    const shown = (): Promise<string> => textOf(page, '.chosen, #sites td:first-child');
    expect(await textOf(page, '#sweep .notice')).toBe('No plan for 1: <b>Too few</b>');
    expect(await shown()).toBe('The plan with 3 sites | 1 | 5 | 9');
    await page.locator('#sweep circle').first().click();
    expect(await shown()).toBe('The plan with 2 sites | 1 | 7');
    await page.locator('#sweep button').last().press('Enter');
    expect(await shown()).toBe('The plan with 4 sites | 1 | 4 | 7 | 10');
    expect(await textOf(page, '#summary dl')).toContain('Open sites 4');
    await page.locator('#sites .link').last().click();
    expect(await textOf(page, PICKED)).toMatch(/^10 Open site Clients 3/);
  });
});
