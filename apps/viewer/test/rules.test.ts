import type { Result } from '@roundtable/facility-location';
import { problemFromPoints } from '@roundtable/metrics';
import { renderReport, renderSweep } from '@roundtable/viewer';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { textOf, useBrowser, wordsOf } from './support/browser.js';
import { fiveTowns } from './support/plans.js';

const towns = fiveTowns();

/** Two clients, a supplier in the middle of the map, and one free site at `x`. */
function freePlan(x: number, near: string) {
  const clients = [
    { id: 'A', x: 0, y: 0 },
    { id: 'B', x: 100, y: 40 },
  ];
  const problem = problemFromPoints(clients, undefined, [{ id: '<Mill>', x: 50, y: 20 }]);
  const charges = { openingCost: 1, connectionCost: 20, handlingCost: 300, inboundCost: 4000 };
  const site = { ...towns.result.sites[0], ...charges, id: 'F', x, y: 0, near };
  const result: Result = {
    ...towns.result,
    ...charges,
    open: ['F'],
    assignments: clients.map(({ id }) => ({ client: id, site: 'F', distance: 10 })),
    sites: [{ ...site, supplier: '<Mill>', supplierDistance: 7 }],
  };
  return { title: 'Free', problem, result };
}

it('names the rules that bind, and folds a long list away', () => {
  const wordsWith = (rules: NonNullable<Result['rules']>): string =>
    wordsOf(renderReport({ ...towns, result: { ...towns.result, rules } }));
  const budget = { rule: 'budget', limit: 900, value: 800, binds: false };
  expect(wordsWith([budget])).toContain('None is known to cost');
  const groups = [...'abcdefgh'].map((group) => ({
    rule: 'groupAtMost',
    group,
    limit: 1,
    value: 1,
    binds: true,
  }));
  expect(wordsWith([...groups, { ...budget, binds: true, saving: 2 }])).toMatch(
    /The budget binds.*save roughly 2\..*3 more rules/s,
  );
  expect(wordsOf(renderReport(towns))).not.toContain('Rules that bind');
});

describe.runIf(hasChromium('the rules in a report'))('in a browser', () => {
  const open = useBrowser();

  it('shows a supplier, and every kind of cost of a free site', async () => {
    const page = await open(renderReport(freePlan(10, 'A')));
    expect(await textOf(page, '#sites tbody')).toMatch(
      /F \(near A\) .*<Mill> 7 1 20 300 4,000 4,321/,
    );
    expect(await textOf(page, '#map [data-mark]:visible')).toContain('Supplier');
    await page.locator('#plan-map .surface').press('Enter');
    expect(await textOf(page, '#plan-map .picked')).toMatch(/<Mill>.*Demand supplied 2/);
  });

  it('keeps apart the free sites that a sweep’s plans call alike', async () => {
    const [first, second] = [freePlan(10, 'A'), freePlan(90, 'B')];
    const sweep = {
      format: 2,
      over: 'budget',
      values: [5, 9],
      results: [first.result, second.result],
      skipped: [],
    } as const;
    const page = await open(renderSweep({ ...first, sweep }));
    expect(await textOf(page, '#sites tbody')).toContain('F (near A)');
    await page.locator('#sweep button[data-point="1"]').click();
    expect(await textOf(page, '#sites tbody')).toContain('F (near B)');
    expect(await textOf(page, '.chosen')).toBe('The plan with 1 site, on a budget of 9');
  });
});
