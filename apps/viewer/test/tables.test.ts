import type { Distances } from '@roundtable/metrics';
import { renderReport } from '@roundtable/viewer';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { textOf, useBrowser } from './support/browser.js';
import { fiveTowns, gridPlan } from './support/plans.js';
import { electionTrace } from './support/traces.js';

const SITE_NAMES = '#sites td:first-child';
const towns = fiveTowns();

describe.runIf(hasChromium('the tables'))('the tables', () => {
  const open = useBrowser();

  it.runIf(isThorough)('list the sites, busiest first, and sort by any column', async () => {
    const page = await open(renderReport(towns));
    expect(await textOf(page, '#sites tbody tr')).toBe(
      'East 2 19 28.4 30 100 540 640 | West 3 8 32.5 40 100 260 360',
    );
    const heading = page.getByRole('button', { name: 'Longest distance' });
    await heading.press('Enter');
    expect(await textOf(page, SITE_NAMES)).toBe('West | East');
    await heading.press('Enter');
    expect(await textOf(page, SITE_NAMES)).toBe('East | West');
    expect(await textOf(page, '#sites [aria-sort="ascending"]')).toBe('Longest distance');
  });

  it.runIf(isThorough)('order numbered names by their numbers, a page at a time', async () => {
    const page = await open(renderReport(gridPlan(14, 1)));
    await page.locator('#sites th button').first().click();
    expect(await textOf(page, SITE_NAMES)).toMatch(/^1 \| 2 \| 3 .* 12$/);
    for (let press = 0; press < 2; press++) await page.locator('#sites .next').press('Enter');
    expect(await textOf(page, SITE_NAMES)).toBe('13 | 14');
    expect(await textOf(page, '#sites .pager span')).toBe('13–14 of 14');
  });

  it.runIf(isThorough)('find a name whatever its case and accents', async () => {
    const page = await open(renderReport(towns));
    await page.locator('#clients input').fill('EVR');
    expect(await textOf(page, '#clients tbody tr')).toBe('Évry West 2 30');
    await page.locator('#clients input').fill('nowhere');
    expect(await textOf(page, '#clients .pager span')).toBe('No name matches.');
  });

  it('stand without a map for a matrix, whose replay is on a ring', async () => {
    const distances: Distances = { kind: 'matrix', values: new Float64Array(25), samePoints: true };
    const problem = { ...towns.problem, distances };
    const page = await open(renderReport({ ...towns, problem, trace: electionTrace(5) }));
    expect(await page.locator('#plan-map').count()).toBe(0);
    expect(await textOf(page, SITE_NAMES)).toBe('East | West');
    expect(await textOf(page, '.sent li')).toMatch(/^East \(rank 4\) → everyone/);
  });

  it.runIf(isThorough)('show markup in a name as text, as does the rest of the page', async () => {
    const markup = '</script></title><!--<script><img src=x onerror=alert(1)>&amp;"';
    const { problem, result } = fiveTowns([markup, 'b', `${markup}!`, 'd', 'e']);
    const trace = { ...electionTrace(5), seed: markup, states: [markup, 'b', 'c'] };
    const warned = { ...result, warnings: [markup] };
    const page = await open(
      renderReport({ title: markup, notes: [markup], problem, result: warned, trace }),
    );
    await page.locator('#plan-map .surface').press('Enter');
    for (const part of ['h1', '.notes', '.notice', '#sites', '#plan-map .picked', '.states']) {
      expect(await textOf(page, part)).toContain(markup);
    }
    expect(await page.title()).toBe(markup);
    expect(await page.locator('img').count()).toBe(0);
  });

  it.runIf(isThorough)('sit in a page that may run no other script and fetch nothing', async () => {
    const page = await open(renderReport(towns));
    const policy = await page.locator('meta[http-equiv]').getAttribute('content');
    expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^']+';/);
    expect(policy).not.toMatch(/unsafe|https?:|\*/);
  });
});
