import { renderReplay } from '@roundtable/viewer';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { pixelsIn, textOf, useBrowser } from './support/browser.js';
import { electionTrace } from './support/traces.js';

const SLIDER = '.timeline input';
const replayOf = (n: number, watched?: number): string =>
  renderReplay({ title: 'Election', trace: electionTrace(n, watched) });

describe.runIf(hasChromium('the replay'))('the replay', () => {
  const open = useBrowser();

  it('steps through states, traffic and messages by keyboard', async () => {
    const page = await open(replayOf(6));
    expect(await textOf(page, '.round, .states li, .traffic li, .sent li')).toBe(
      'Round 1 of 3 | bidding voting 6 | bid 5 | 5 → everyone bid: value Infinity',
    );
    await page.locator(SLIDER).press('ArrowRight');
    expect(await textOf(page, '.round, .states li, .traffic li, .sent li')).toBe(
      'Round 2 of 3 | bidding voting 1 | follower 5 | vote 1 | 0 → 5 vote: weight 0.5',
    );
    await page.locator(SLIDER).press('End');
    expect(await textOf(page, '.round, .states li')).toBe('End of the run | follower 5 | leader 1');
  });

  it.runIf(isThorough)('carries notes forward, and takes them back on the way back', async () => {
    const page = await open(replayOf(6));
    await page.locator(SLIDER).fill('2');
    expect(await textOf(page, '.round-notes li')).toBe('stage 1 | phase 2');
    await page.locator('.back').click();
    expect(await textOf(page, '.round-notes li')).toBe('stage 1 | phase 1');
  });

  it.runIf(isThorough).each([
    ['one node', 1, 1],
    ['a ring', 6, 6],
    ['a sample on a grid', 100_000, 20_000],
  ])('colours the leader of %s only once it leads', async (_, n, watched) => {
    const page = await open(replayOf(n, watched));
    await page.locator(SLIDER).press('End');
    expect(await pixelsIn(page, '#replay-map', 'colour-2')).toBeGreaterThan(0);
    await page.locator('.back').click();
    expect(await pixelsIn(page, '#replay-map', 'colour-2')).toBe(0);
  });

  it.runIf(isThorough)('draws the messages of a round', async () => {
    const page = await open(replayOf(6));
    const picture = async (position: string): Promise<string> => {
      await page.locator(SLIDER).fill(position);
      await textOf(page, '.round');
      return page
        .locator('.map canvas')
        .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    };
    // The nodes are in the same states in these two rounds: only the vote differs.
    const withVote = await picture('1');
    expect(await picture('2')).not.toBe(withVote);
    expect(await picture('1')).toBe(withVote);
  });

  it.runIf(isThorough)('follows a picked node, and lists only its messages', async () => {
    const page = await open(replayOf(6));
    await page.locator('.surface').press('ArrowRight');
    await page.keyboard.press('Enter');
    expect(await textOf(page, '.picked')).toMatch(/^Node [12] voting › bidding$/);
    await page.locator('.forward').click();
    expect(await textOf(page, '.picked')).toMatch(/^Node [12] follower$/);
    expect(await textOf(page, '.sent li')).toBe('');
  });

  it.runIf(isThorough)('plays to the end and stops', async () => {
    const page = await open(replayOf(6));
    await page.locator('.play').click();
    await page.getByText('End of the run').waitFor();
    expect(await textOf(page, '.play')).toBe('Play');
  });
});
