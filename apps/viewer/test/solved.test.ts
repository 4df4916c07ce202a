import type { Trace } from '@roundtable/core';
import { solve } from '@roundtable/facility-location';
import { problemFromPoints } from '@roundtable/metrics';
import { renderReport } from '@roundtable/viewer';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { textOf, useBrowser } from './support/browser.js';
import { fiveTowns } from './support/plans.js';

describe.runIf(hasChromium('a solved plan'))('the report of a solved plan', () => {
  const open = useBrowser();

  it.runIf(isThorough)(
    "shows the solver's sites, and replays its protocol on the same places",
    async () => {
      const { problem } = fiveTowns();
      let trace: Trace | undefined;
      const onTrace = (recorded: Trace): void => {
        trace = recorded;
      };
      // Opening is so cheap that every town gets its own site.
      const result = await solve(problem, { openingCost: 1, onTrace });
      const page = await open(renderReport({ title: 'Towns', problem, result, trace }));
      expect(await textOf(page, '.figures .value')).toBe('5 | 0% | 5 | 0');
      expect(await textOf(page, '#sites td:first-child')).toBe(
        'Hill | Middle | Évry | West | East',
      );
      expect(await textOf(page, '.round')).toBe(`Round 1 of ${result.protocol.rounds}`);

      await page.locator('.timeline input').press('End');
      await page.locator('#replay-map .surface').press('Enter');
      expect(await textOf(page, '.states li')).toBe('open 5');
      expect(await textOf(page, '#replay-map .picked')).toBe('Middle open Rank 2');
    },
  );

  it.runIf(isThorough)('replays cells at their places among the points', async () => {
    const problem = problemFromPoints(
      Array.from({ length: 8100 }, (_, at) => ({
        id: `p${at}`,
        x: at % 90,
        y: Math.floor(at / 90),
      })),
    );
    let replay = {};
    const onReplay = (trace: Trace, cells?: readonly number[]): void => {
      replay = { trace, cells };
    };
    const result = await solve(problem, { open: 3, gap: 0.05, onReplay });
    const page = await open(renderReport({ title: 'Grid', problem, result, ...replay }));
    expect(await textOf(page, '#replay > .caption')).toMatch(
      /on 500 nodes.*a cell of nearby points/,
    );

    // This picks the node in the middle of the picture, which must be in the middle of the grid.
    await page.locator('#replay-map .surface').press('Enter');
    const at = Number(/^Cell at p(\d+)/.exec(await textOf(page, '#replay-map .picked'))?.[1]);
    expect(Math.hypot((at % 90) - 45, at / 90 - 45)).toBeLessThan(5);
  });
});
