// Replays of real runs, with all that their traces hold.

import {
  assign,
  defineProtocol,
  message,
  type Node,
  type RunError,
  run,
  type Trace,
} from '@roundtable/core';
import { solve } from '@roundtable/facility-location';
import { generateProblem, graphFromEdges } from '@roundtable/metrics';
import { renderReplay, renderReport } from '@roundtable/viewer';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../../../test/support/chromium.js';
import { isThorough } from '../../../test/support/thorough.js';
import { phone, pixelsIn, textOf, useBrowser } from './support/browser.js';

const HOSTILE = '<img src=x>';
const hop = message('hop', ['hops']);
const level = message('level', ['height']);

const hasMail = ({ context }: { context: { node: Node } }): boolean =>
  context.node.mail(hop).count > 0;

/** A word goes out from node 0, and each node counts the hops that it took. */
const relay = defineProtocol({
  name: 'relay',
  context: () => ({ hops: 0, motto: HOSTILE }),
  initial: 'waiting',
  states: {
    waiting: {
      entry: ({ context: { node } }) => node.rank > 0 && node.sleep(),
      on: {
        round: [
          {
            guard: hasMail,
            target: 'telling',
            actions: assign({ hops: ({ context }) => context.node.mail(hop).hops[0] + 1 }),
          },
          'telling',
        ],
      },
    },
    telling: {
      entry: ({ context: { node, hops } }) => node.sendAll(hop, { hops }),
      on: { round: HOSTILE },
    },
    [HOSTILE]: { type: 'final' },
  },
  output: ({ context }) => 10 * context.hops,
});

/** For 30 rounds all broadcast the round's number, and note a cost and a bound that close in. */
const rising = defineProtocol({
  name: 'rising',
  initial: 'rising',
  states: {
    rising: {
      entry: ({ context: { node } }) => {
        node.broadcast(level, { height: node.round });
        node.note({ cost: 130 - node.round, bound: 70 + node.round, age: node.round, word: 'up' });
      },
      on: {
        round: [
          { guard: ({ event }) => event.round > 30, target: 'done' },
          { target: 'rising', reenter: true },
        ],
      },
    },
    done: { type: 'final' },
  },
});

const star = graphFromEdges(
  5,
  [0, 2, 3, 4].map((leaf) => [1, leaf]),
);
const traceOf = async (running: Promise<{ trace?: Trace }>): Promise<Trace> =>
  (await running.catch((error: RunError) => error)).trace as Trace;
const relayed = (adversary = {}): Promise<Trace> =>
  traceOf(run(relay, { network: star, until: 'quiet', trace: true, adversary }));

const seek = (page: Page, position: number): Promise<void> =>
  page.locator('.timeline input').fill(`${position}`);
const litIn = async (page: Page): Promise<string[]> =>
  (await page.locator('.lit :is(.name, .population):not(.whole *)').allTextContents()).filter(
    Boolean,
  );

describe.runIf(hasChromium('replays of real runs'))('the replay of a run', () => {
  const open = useBrowser();
  const replay = async (trace: Promise<Trace>, options = {}): Promise<Page> =>
    open(renderReplay({ title: 'Run', trace: await trace }), options);

  it.runIf(isThorough)(
    "draws the network around its hub, and follows that node's variables",
    async () => {
      const page = await replay(relayed());
      expect(await textOf(page, '#replay > .caption')).toContain('5 nodes and 4 edges');
      expect(await pixelsIn(page, '#replay-map', 'border')).toBeGreaterThan(100);
      await page.locator('.surface').press('Enter');
      expect(await textOf(page, '.own-values')).toBe(`Variables of node 1 hops 0 motto ${HOSTILE}`);
      await seek(page, 3);
      expect(await textOf(page, '.own-values dd')).toBe(`1 | ${HOSTILE} | 10`);
      expect(await textOf(page, '.own-values .changed')).toBe('10');
      await seek(page, 2);
      expect(await textOf(page, '.own-values dd')).toBe(`1 | ${HOSTILE}`);
    },
  );

  it.runIf(isThorough)('lights the states that nodes are in, and names the guards', async () => {
    const page = await replay(relayed(), phone);
    expect(await litIn(page)).toEqual(['waiting', '5']);
    await seek(page, 2);
    expect(await litIn(page)).toEqual(['waiting', '3', 'telling', '1', HOSTILE, '1']);
    expect(await page.locator('.arrow-label').first().textContent()).toContain('[hasMail]');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it.runIf(isThorough)('marks a lost message in its round only', async () => {
    const page = await replay(relayed({ cuts: [{ link: [1, 3] }] }));
    const marks = async (position: number): Promise<number> => {
      await seek(page, position);
      return pixelsIn(page, '#replay-map', 'danger');
    };
    expect(await marks(1)).toBe(0);
    expect(await marks(2)).toBeGreaterThan(0);
    expect(await textOf(page, '.sent li:has(.lost), .totals')).toMatch(
      /^4 messages \(1 lost\).* \| 1 → 3 lost hop: hops 1$/,
    );
    expect(await marks(3)).toBe(0);
  });

  it.runIf(isThorough)('marks a crashed node from its round on', async () => {
    const page = await replay(relayed({ crashes: [{ node: 4, round: 2 }] }));
    expect(await pixelsIn(page, '#replay-map', 'danger')).toBe(0);
    await seek(page, 1);
    expect(await pixelsIn(page, '#replay-map', 'danger')).toBeGreaterThan(0);
    expect(await textOf(page, '.states li:has(.cross)')).toBe('(crashed) 1');
  });

  it.runIf(isThorough).each([1, 3])(
    'says why it failed in round %i, and lights parallel regions',
    async (round) => {
      const region = {
        initial: 'first',
        states: { first: { on: { round: 'second' } }, second: { on: { round: {} } } },
      };
      const fail = ({ context: { node } }: { context: { node: Node } }): boolean => {
        if (node.round === round && node.rank === 2) throw new Error(HOSTILE);
        return false;
      };
      const failing = defineProtocol({
        name: 'failing',
        initial: 'both',
        entry: fail,
        states: {
          both: {
            type: 'parallel',
            states: { left: region, right: region },
            always: { guard: fail },
          },
        },
      });
      const page = await replay(traceOf(run(failing, { n: 3, trace: true })));
      expect(await textOf(page, '.failure')).toMatch(
        /^The run failed\. Node 2.*threw: <img src=x>$/,
      );
      await seek(page, round - 1);
      expect(await pixelsIn(page, '#replay-map', 'danger')).toBeGreaterThan(0);
      expect((await litIn(page)).join(' ')).toBe(
        round > 1 ? 'both left second 3 right second 3' : '',
      );
    },
  );

  it.runIf(isThorough).each([10, 500])(
    'colours %i nodes by what they last broadcast',
    async (n) => {
      const page = await replay(traceOf(run(rising, { n, trace: true })));
      const pixels = async (): Promise<boolean[]> => [
        (await pixelsIn(page, '#replay-map', 'ramp-0')) > n,
        (await pixelsIn(page, '#replay-map', 'ramp-8')) > n,
      ];
      expect(await textOf(page, '.by-colour .legend')).toMatch(/^1 ?30$/);
      expect(await pixels()).toEqual([true, false]);
      await seek(page, 29);
      expect(await pixels()).toEqual([false, true]);
      await page.locator('.surface').press('Enter');
      expect(await textOf(page, '.picked dl')).toBe('level.height 30');

      const area = await pixelsIn(page, '#replay-map', 'ramp-8');
      await page.getByLabel('Size by').selectOption('level.height');
      expect(await pixelsIn(page, '#replay-map', 'ramp-8')).toBeGreaterThan(2 * area);
      await page.getByLabel('Colour by').selectOption('state');
      expect(await pixels()).toEqual([false, false]);
    },
  );

  it.runIf(isThorough)(
    'charts the numbers among the notes, and seeks by a click on a chart',
    async () => {
      const page = await replay(traceOf(run(rising, { n: 3, trace: true })));
      await seek(page, 9);
      expect(await textOf(page, '.note-charts figcaption')).toBe('cost 120 bound 80 | age 10');
      await page
        .locator('.note-charts canvas')
        .first()
        .click({ position: { x: 58, y: 50 } });
      expect(await textOf(page, '.round')).toBe('Round 1 of 30');
    },
  );

  it.runIf(isThorough)(
    'stands beside others in a report, each with a player of its own',
    async () => {
      const problem = generateProblem('uniform', { n: 5 });
      const [trace, ...traces] = [
        await relayed(),
        await traceOf(run(rising, { n: 5, trace: true })),
      ];
      const result = await solve(problem);
      const page = await open(renderReport({ title: 'Plan', problem, result, trace, traces }));
      await page.locator('#replay-2 .forward').click();
      expect(await textOf(page, '.round')).toBe('Round 1 of 4 | Round 2 of 30');
      await page.waitForURL(/#run=2&round=2$/);
      await page.reload();
      expect(await textOf(page, '.round')).toBe('Round 1 of 4 | Round 2 of 30');
    },
  );
});
