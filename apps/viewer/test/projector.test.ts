// What a lecture needs of a replay: links to a round, and pictures for slides.
import type { Trace } from '@roundtable/core';
import { type Edge, graphFromArcs, graphFromEdges } from '@roundtable/metrics';
import { renderReplay } from '@roundtable/viewer';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { drawn, pixelsIn, projector, savedFrom, textOf, useBrowser } from './support/browser.js';
import { chatted, faulty, HOSTILE } from './support/chatter.js';
import { electionTrace } from './support/traces.js';

const SHOWN = '.round, .views [aria-pressed="true"]';
const TRIANGLE: Edge[] = [
  [0, 1, 11],
  [1, 2, 2.5],
  [2, 0, 33],
];

/** The texts of an SVG, as a strict XML parser reads them. */
function textsIn(page: Page, svg: string): Promise<string[]> {
  return page.evaluate((source) => {
    const { documentElement: root } = new DOMParser().parseFromString(source, 'image/svg+xml');
    if (root.querySelector('parsererror, img, script, style')) throw new Error('Not a plain SVG.');
    return [...root.querySelectorAll('text:not([fill="none"])')].map((text) => text.textContent);
  }, svg);
}

/** The share of the map's drawn pixels that look different in an SVG of it. */
function differenceTo(page: Page, svg: string): Promise<number> {
  return page.locator('.map canvas').evaluate(async (canvas: HTMLCanvasElement, source) => {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
    await image.decode();
    const { width, height } = canvas;
    const [ground, shown, saved] = [[], [canvas], [image]].map((layers) => {
      const context = new OffscreenCanvas(width, height).getContext('2d');
      if (!context) throw new Error('No canvas.');
      context.fillStyle = getComputedStyle(canvas).getPropertyValue('--land');
      context.fillRect(0, 0, width, height);
      for (const layer of layers) context.drawImage(layer, 0, 0);
      return context.getImageData(0, 0, width, height).data;
    });
    const apart = (other: Uint8ClampedArray) =>
      shown.filter((value, at) => Math.abs(value - other[at]) > 60).length;
    return apart(saved) / apart(ground);
  }, svg);
}

describe.runIf(hasChromium('the replay on a projector'))('the replay on a projector', () => {
  const open = useBrowser();
  const replay = async (trace: Trace | Promise<Trace>, fragment = ''): Promise<Page> =>
    open(renderReplay({ title: 'Run', trace: await trace }), projector, fragment);

  it('opens at the round that its address names, and keeps the address up to date', async () => {
    const page = await replay(faulty(), '#round=3&view=diagram');
    expect(await textOf(page, SHOWN)).toBe('Round 3 of 6 | Space-time');
    await page.keyboard.press('PageDown');
    await page.waitForURL(/#round=4&view=diagram$/);
    await page.getByRole('button', { name: 'All' }).click();
    await page.waitForURL(/#round=4$/);
  });

  it.runIf(isThorough).each([
    ['#round=end&view=network', 'End of the run | Network'],
    ['#round=999', 'End of the run | All'],
    ['#round=-4', 'Round 1 of 6 | All'],
    ['#round=x&view=%22', 'Round 1 of 6 | All'],
    ['#run=2&round=5', 'Round 2 of 6 | All'],
  ])('follows a change of its address to %s', async (fragment, shown) => {
    const page = await replay(faulty(), '#round=2');
    await page.evaluate(
      (hash) =>
        new Promise((resolve) => {
          addEventListener('hashchange', () => resolve(undefined));
          location.hash = hash;
        }),
      fragment,
    );
    expect(await textOf(page, SHOWN)).toBe(shown);
  });

  it.runIf(isThorough)('saves the diagram as an SVG that needs nothing else', async () => {
    const page = await replay(faulty(), '#round=end&view=diagram');
    const { name, svg } = await savedFrom(page, '.diagram');
    expect(name).toBe('diagram-round-end.svg');
    expect(svg.replace('http://www.w3.org/2000/svg', '')).not.toMatch(/http|href|url\(|var\(|NaN/);
    const shown = await page.locator('.diagram text').allTextContents();
    expect(shown).toContain(HOSTILE);
    expect(await textsIn(page, svg)).toEqual(shown.map((text) => text.replace('\u0001', '\ufffd')));
  });

  it.runIf(isThorough)('saves the network with its lengths and outputs', async () => {
    const network = graphFromEdges(3, TRIANGLE);
    const page = await replay(chatted({ network, instance: 2 }), '#round=end&view=network');
    const { name, svg } = await savedFrom(page, '.map');
    expect(name).toBe('network-round-end.svg');
    const hostile = HOSTILE.replace('\u0001', '\ufffd');
    expect((await textsIn(page, svg)).sort()).toEqual([
      '0',
      '1',
      '11',
      '2',
      '2.5',
      '33',
      hostile,
      'same',
      'same',
    ]);
  });

  it.runIf(isThorough).each([
    ['a few nodes with faults', faulty],
    ['20,000 nodes', async () => electionTrace(20_000)],
  ])('saves %s as they are on the screen', async (_, trace) => {
    const page = await replay(trace(), '#round=2&view=network');
    const { svg } = await savedFrom(page, '.map');
    expect(await differenceTo(page, svg)).toBeLessThan(0.1);
  });

  it.runIf(isThorough)(
    'draws heads on directed links only, and marks once they are made',
    async () => {
      const heads = async (network: ReturnType<typeof graphFromArcs>): Promise<number> =>
        pixelsIn(await replay(chatted({ network, instance: 2 }), '#round=end'), '.map', 'faint');
      expect(await heads(graphFromArcs(3, TRIANGLE))).toBeGreaterThan(
        60 + (await heads(graphFromEdges(3, TRIANGLE))),
      );

      const page = await replay(faulty());
      const marks = async (round: number): Promise<number> => {
        await page.locator('.timeline input').fill(`${round - 1}`);
        await drawn(page);
        const { svg } = await savedFrom(page, '.map');
        const colour = await page.evaluate(() =>
          getComputedStyle(document.body).getPropertyValue('--mark'),
        );
        return svg.split(`fill="${colour.trim()}"`).length - 1;
      };
      // The crash in round 3 wipes one node's mark.
      expect([await marks(2), await marks(3), await marks(5), await marks(1)]).toEqual([
        4, 3, 4, 0,
      ]);
    },
  );

  it.runIf(isThorough)('lists when late messages arrive, and draws them until then', async () => {
    const page = await replay(faulty());
    expect(await textOf(page, '.totals, .sent li:has(.late)')).toMatch(
      /^4 messages \(1 late\).* \| 0 → 1 arrives in round 4 ping: round 1$/,
    );
    const isUnderWay = async (): Promise<boolean> => {
      await page.locator('.forward').click();
      return /stroke-dasharray="8 4"/.test((await savedFrom(page, '.map')).svg);
    };
    expect([await isUnderWay(), await isUnderWay(), await isUnderWay()]).toEqual([
      true,
      true,
      false,
    ]);
  });
});
