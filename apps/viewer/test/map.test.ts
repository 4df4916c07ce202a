import type { Distances } from '@roundtable/metrics';
import { renderReport } from '@roundtable/viewer';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { centreOf, drawn, phone, pixelsIn, textOf, useBrowser } from './support/browser.js';
import { fiveTowns, gridPlan, samplePlan } from './support/plans.js';
import { electionTrace } from './support/traces.js';

const PICKED = '#plan-map .picked';
const towns = fiveTowns();
const middleOfMap = (page: Page): Promise<[number, number]> => centreOf(page.locator('#plan-map'));

/** The bar's text and width are read at once, since a redraw changes both. */
async function pixelsPerUnit(page: Page): Promise<number> {
  await drawn(page);
  return page
    .locator('#plan-map .scale')
    .evaluate((bar) => bar.clientWidth / Number.parseFloat(bar.textContent.replace(',', '')));
}

describe.runIf(hasChromium('the map'))('the map', () => {
  const open = useBrowser();

  it.runIf(isThorough)(
    'gives details under the pointer, and follows a drag and the wheel',
    async () => {
      const page = await open(renderReport(towns));
      const [x, y] = await middleOfMap(page);
      const scale = await pixelsPerUnit(page);
      await page.mouse.move(x, y);
      expect(await textOf(page, '.tooltip')).toBe(
        'Middle Client Served by West Distance 40 Demand 5',
      );
      await page.mouse.down();
      await page.mouse.move(x + 40 * scale, y);
      await page.mouse.up();
      // After a drag d3 swallows clicks until a timer fires, and a browser lets input overtake timers.
      await page.evaluate(() => new Promise((fired) => setTimeout(fired)));
      await page.mouse.click(x, y);
      expect(await textOf(page, PICKED)).toMatch(/^West Open site Clients 3 .* Total cost 360$/);
      await page.mouse.wheel(0, -500);
      await expect
        .poll(() => pixelsPerUnit(page), { timeout: 60_000 })
        .toBeGreaterThan(1.3 * scale);
    },
  );

  it.runIf(isThorough)('works by keyboard, from a table row', async () => {
    const page = await open(renderReport(towns));
    const scale = await pixelsPerUnit(page);
    await page.locator('#sites .link', { hasText: 'East' }).press('Enter');
    expect(await textOf(page, PICKED)).toMatch(/^East Open site/);
    for (const key of ['Escape', '0', '+']) await page.keyboard.press(key);
    expect(await textOf(page, PICKED)).toBe('');
    expect((await pixelsPerUnit(page)) / scale).toBeCloseTo(2, 1);
    await page.keyboard.press('Enter');
    expect(await textOf(page, PICKED)).toMatch(/^Middle/);
    for (let step = 0; step < 9; step++) await page.keyboard.press('ArrowLeft');
    await page.keyboard.press('Enter');
    expect(await textOf(page, PICKED)).toMatch(/^West/);
  });

  it.runIf(isThorough)('fits a phone, and answers to a tap and a pinch', async () => {
    const title = 'long'.repeat(40);
    const page = await open(renderReport({ ...towns, title, trace: electionTrace(5) }), phone);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const [x, y] = await middleOfMap(page);
    await page.touchscreen.tap(x, y);
    await page.locator(PICKED, { hasText: 'Middle' }).waitFor();
    const scale = await pixelsPerUnit(page);
    const session = await page.context().newCDPSession(page);
    for (const [type, spread] of [
      ['touchStart', 30],
      ['touchMove', 90],
      ['touchEnd', 90],
    ] as const) {
      const touchPoints = [
        { x: x - spread, y },
        { x: x + spread, y },
      ];
      await session.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
    // The browser acknowledges a touch before the page has handled it.
    const zoom = async (): Promise<number> => (await pixelsPerUnit(page)) / scale;
    await expect.poll(zoom, { timeout: 60_000 }).toBeCloseTo(3, 0);
  });

  it.each(['light', 'dark'] as const)('draws land and sea in the %s theme', async (colorScheme) => {
    const ithaca = samplePlan({ geometry: 'GEO', points: [[38.24, 20.42]] });
    const page = await open(renderReport(ithaca));
    await page.emulateMedia({ colorScheme });
    for (const colour of ['land', 'sea']) {
      const pixels = (): Promise<number> => pixelsIn(page, '#plan-map', colour);
      await expect.poll(pixels, { timeout: 60_000 }).toBeGreaterThan(50_000);
    }
  });

  it.runIf(isThorough)(
    'leaves out coarse outlines within a city, and measures in kilometres',
    async () => {
      const points = [
        [48.85, 2.35],
        [48.86, 2.35],
      ];
      const page = await open(renderReport(samplePlan({ geometry: 'great-circle', points })));
      expect(await pixelsIn(page, '#plan-map', 'sea')).toBe(0);
      expect(await textOf(page, '#plan-map .scale')).toBe('0.2 km');
    },
  );

  it.runIf(isThorough)(
    'places separate sites before the clients, in the plan and in the replay',
    async () => {
      const { problem, result } = samplePlan({
        names: ['Depot', 'Shop'],
        points: [
          [-9, 0],
          [9, 0],
        ],
      });
      const distances: Distances = {
        kind: 'points',
        geometry: 'euclidean',
        dimension: 2,
        clients: Float64Array.of(-9, 0, 9, 0),
        sites: Float64Array.of(0, 0, -9, 0),
      };
      const separate = { ...problem, sites: { ids: ['Spare', 'Depot'] }, distances };
      const page = await open(
        renderReport({ title: 'Plan', problem: separate, result, trace: electionTrace(4) }),
      );
      await page.locator('#plan-map .surface').press('Enter');
      expect(await textOf(page, PICKED)).toBe('Spare Candidate left closed');
      await page.locator('#replay-map .surface').press('Enter');
      expect(await textOf(page, '#replay-map .picked')).toBe('Spare voting › bidding Rank 0');
      expect(await textOf(page, '.sent li')).toMatch(/^Shop \(rank 3\) → everyone/);
    },
  );

  it.runIf(isThorough)(
    'shows 100,000 points and 5,000 sites without an element for each',
    async () => {
      const trace = electionTrace(100_000, 20_000);
      const page = await open(renderReport({ ...gridPlan(100_000, 20), trace }));
      expect(await page.locator('*').count()).toBeLessThan(1_000);
      expect(await pixelsIn(page, '#plan-map', 'colour-3')).toBeGreaterThan(5_000);
      await page.locator('#clients input').fill('99999');
      await page.locator('#clients .link').first().click();
      expect(await textOf(page, PICKED)).toMatch(/^99999 Client Served by 99981 Distance 18/);
    },
  );
});
