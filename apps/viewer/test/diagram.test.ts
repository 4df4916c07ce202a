import { readFileSync } from 'node:fs';
import { parseTrace, type Trace } from '@roundtable/core';
import { renderReplay } from '@roundtable/viewer';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { centreOf, projector, savedFrom, textOf, useBrowser } from './support/browser.js';
import { chatted, faulty, HOSTILE } from './support/chatter.js';

const textsOf = (page: Page, selector: string): Promise<string[]> =>
  page.locator(`.diagram ${selector}`).allTextContents();

/** Reads the picture as a student would: each end of a mark by the nearest number and name. */
function placesOf(page: Page, selector: string): Promise<string[]> {
  return page.locator(`.diagram ${selector}`).evaluateAll((marks) => {
    const nearest = (labels: string, axis: 'x' | 'y', at: number) =>
      [...document.querySelectorAll(`.diagram ${labels}`)]
        .map((label) => ({ label, off: Math.abs(Number(label.getAttribute(axis)) - at) }))
        .sort((a, b) => a.off - b.off)[0].label.textContent;
    const named = ({ x, y }: DOMPoint) =>
      `${nearest('.node-name', 'y', y)}@${nearest('.round-name', 'x', x)}`;
    return marks.map((mark) => {
      if (!mark.matches('.message')) {
        return named(
          new DOMPoint().matrixTransform((mark as SVGGElement).transform.baseVal[0].matrix),
        );
      }
      const path = mark.querySelector('path') as SVGPathElement;
      return [0, path.getTotalLength()].map((at) => named(path.getPointAtLength(at))).join(' → ');
    });
  });
}

describe.runIf(hasChromium('the space-time diagram'))('the space-time diagram', () => {
  const open = useBrowser();
  const replay = async (trace: Trace | Promise<Trace>, fragment = '#round=end'): Promise<Page> =>
    open(renderReplay({ title: 'Run', trace: await trace }), projector, fragment);

  it('draws each fault at its node and its round', async () => {
    const page = await replay(faulty());
    // The second waits for the end of a pause.
    expect(await placesOf(page, '.late')).toEqual(['0@1 → 1@4', '2@5 → 3@end']);
    expect(await textsOf(page, '.lost title')).toEqual([
      '0 → 1, sent in round 2, lost\nping: round 2',
    ]);
    expect(await placesOf(page, '.prompt')).toEqual(
      expect.arrayContaining(['3@1 → 0@2', '2@3 → 3@4']),
    );
    expect(await placesOf(page, 'g.crash:not(.diagram-key *)')).toEqual(['2@3']);
    expect(await placesOf(page, 'g.restart:not(.diagram-key *)')).toEqual(['2@5']);
    expect(await placesOf(page, 'g.pause:not(.diagram-key *)')).toEqual(['3@5']);
    expect(await textsOf(page, '.diagram-key text')).toEqual([
      'crash',
      'restart',
      'pause',
      'late',
      'lost',
      'ping(round)',
    ]);
    expect(await page.locator('.diagram').textContent()).toContain('stable from here');
  });

  it.runIf(isThorough)(
    'numbers the rounds of faults before the idle ones beside them',
    async () => {
      // While node 0 is down, rounds are too narrow for all their numbers.
      for (const restarts of [150, 151]) {
        const stableFrom = restarts - 21;
        const adversary = { crashes: [{ node: 0, round: 1, restarts }], stableFrom };
        const page = await replay(chatted({ n: 2, instance: 1, adversary }));
        expect(await textsOf(page, '.round-name')).toEqual(
          expect.arrayContaining([`${stableFrom}`, `${restarts}`, 'end']),
        );
      }
    },
  );

  it.runIf(isThorough)('gives a message the colour that it has in the network', async () => {
    const page = await replay(faulty(), '#round=1');
    const colour = await page.locator('.diagram .late path').first().getAttribute('stroke');
    const { svg } = await savedFrom(page, '.map');
    const lateArrow = svg.split('<').find((tag) => tag.includes('stroke-dasharray="8 4"'));
    expect(lateArrow).toContain(`stroke="${colour}"`);
  });

  it.runIf(isThorough)('has an arrow for each copy, and labels that stay apart', async () => {
    const page = await replay(chatted({ n: 3, instance: 2, adversary: { duplicates: 1 } }));
    const ways = [
      '0@1 → 1@2',
      '1@1 → 2@2',
      '2@1 → 0@2',
      '0@2 → 1@end',
      '1@2 → 2@end',
      '2@2 → 0@end',
    ];
    expect(await placesOf(page, '.prompt')).toEqual(ways);
    expect(await placesOf(page, '.doubled')).toEqual(ways);
    const curves = await page
      .locator('.message path:first-of-type')
      .evaluateAll((paths) => paths.map((path) => path.getAttribute('d')));
    expect(new Set(curves).size).toBe(12);

    const labels = await textsOf(page, '.label');
    expect(new Set(labels)).toEqual(new Set(['ping(1)', 'ping(2)']));
    expect(labels.length).toBeGreaterThanOrEqual(6);
    const boxes = await page
      .locator('.diagram .label rect')
      .evaluateAll((all) => all.map((rect) => rect.getBoundingClientRect().toJSON()));
    const clashes = boxes.filter((a) =>
      boxes.some(
        (b) =>
          a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
      ),
    );
    expect(clashes).toEqual([]);
  });

  it.runIf(isThorough)('shows outputs once they are given, equal ones in one colour', async () => {
    const page = await replay(chatted({ n: 3, instance: 2 }));
    expect(await textsOf(page, '.output title')).toEqual([HOSTILE, 'same', 'same']);
    const [odd, ...others] = await page
      .locator('.output rect')
      .evaluateAll((boxes) => boxes.map((box) => box.getAttribute('fill')));
    expect(others[0]).toBe(others[1]);
    expect(odd).not.toBe(others[0]);
    await page.keyboard.press('PageUp');
    expect(await textsOf(page, '.output')).toEqual([]);
  });

  it.runIf(isThorough)('goes to the round that is clicked, and picks the node', async () => {
    const page = await replay(faulty());
    await page.mouse.click(...(await centreOf(page.locator('.round-name').getByText('2'))));
    expect(await textOf(page, '.round')).toBe('Round 2 of 6');
    await page.mouse.click(...(await centreOf(page.locator('.node-name').nth(1))));
    expect(await textOf(page, '.picked strong')).toBe('Node 1');
    const routes = (await textsOf(page, '.message title')).map((title) => title.split(',')[0]);
    expect(new Set(routes)).toEqual(new Set(['0 → 1', '1 → 2']));
  });

  it.runIf(isThorough)(
    'draws only a part of a long run, and says when it leaves arrows out',
    async () => {
      const page = await replay(chatted({ n: 8, instance: 2_000 }), '#round=1500');
      expect(await textsOf(page, '.cursor')).toEqual(['1,500']);
      expect(await page.locator('.message').count()).toBeLessThan(200);
      expect(await textsOf(page, '.message title')).toContain(
        '7 → 0, sent in round 1500, arrives in round 1501\nping: round 1500',
      );
      expect(await textsOf(page, '.remark')).toEqual([]);

      const crowded = await replay(chatted({ n: 60, instance: 100 }), '#round=50&view=diagram');
      await crowded.locator('.diagram .zoom-fit').click();
      expect(await crowded.locator('.message').count()).toBe(60);
      expect(await textsOf(crowded, '.remark')).toEqual([expect.stringMatching(/^Too many/)]);
    },
  );

  it.runIf(isThorough)('is not offered for a trace without messages', async () => {
    const page = await replay(chatted({ n: 65, instance: 2 }), '#round=2&view=diagram');
    expect(await textOf(page, '.views [aria-pressed="true"], .diagram')).toBe('Network');
  });

  it.runIf(isThorough).each(['stored', 'stored-2'])('draws the trace in %s', async (folder) => {
    const file = new URL(`../../../test/released/${folder}/trace.json`, import.meta.url);
    const trace = parseTrace(readFileSync(file, 'utf8'));
    const page = await replay(trace, '#round=2&view=diagram');
    const titles = await textsOf(page, '.message title');
    const drawn = titles.filter((title) => title.includes('sent in round 2,'));
    expect(drawn).toHaveLength(trace.rounds[1].messages);
    expect(drawn.filter((title) => title.includes('lost'))).toHaveLength(trace.rounds[1].lost ?? 0);
  });
});
