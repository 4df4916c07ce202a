// The examples as a lecturer shows them.
import { run } from '@roundtable/core';
import { paxos } from '@roundtable/examples/paxos';
import { raft } from '@roundtable/examples/raft';
import { spanningTree } from '@roundtable/examples/spanning-tree';
import { synchronizedBfs } from '@roundtable/examples/synchronizer';
import { twoPhaseCommit } from '@roundtable/examples/two-phase-commit';
import { generateGraph } from '@roundtable/metrics';
import { renderReplay } from '@roundtable/viewer';
import { describe, expect, test } from 'vitest';
import { drawn, projector, useBrowser } from '../../apps/viewer/test/support/browser.js';
import { hasChromium } from '../../test/support/chromium.js';
import { isThorough } from '../../test/support/thorough.js';

const adversary = { delay: 1, duplicates: 0.1, crashes: [{ node: 2, round: 3, restarts: 6 }] };
const faulty = { adversary, until: 'quiet', trace: true } as const;
const network = generateGraph('grid', { n: 6 });
const proposals = [1, 3].map((round) => ({ value: round, round }));

const runs = {
  Paxos: () => run(paxos, { ...faulty, instance: { proposals, acceptors: 3 } }),
  Raft: () => run(raft, { ...faulty, n: 5, until: ({ round }) => round === 20 }),
  'two-phase commit': () => run(twoPhaseCommit, { ...faulty, instance: [true, true, true] }),
  'the spanning tree': () => run(spanningTree, { network, trace: true }),
  'the synchronizer': () => run(synchronizedBfs, { network, adversary: { delay: 2 }, trace: true }),
};

describe.runIf(isThorough && hasChromium("the examples' replays"))('on a projector', () => {
  const open = useBrowser();

  test.each(Object.entries(runs))('%s needs no scrolling in any view', async (title, play) => {
    const { trace, outputs } = await play();
    if (!trace) throw new Error('The run has no trace.');
    const page = await open(renderReplay({ title, trace }), projector, '#round=end');
    const answers = outputs.filter((output) => output !== undefined);
    expect(await page.locator('.diagram .output').count()).toBe(answers.length);
    for (const view of ['Space-time', 'Network', 'Statechart', 'All']) {
      await page.getByRole('button', { name: view, exact: true }).click();
      await drawn(page);
      const overflowing = await page
        .locator('html, .panel, .statechart, .scroller')
        .evaluateAll((parts) =>
          parts
            .filter(
              (part) =>
                part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight,
            )
            .map((part) => part.className || part.tagName),
        );
      expect(overflowing, view).toEqual([]);
    }
    for (const pane of ['.diagram', '.map', '.statechart']) {
      expect((await page.locator(pane).boundingBox())?.height, pane).toBeGreaterThan(50);
    }
  });
});
