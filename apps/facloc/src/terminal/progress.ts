import type { RoundSummary } from '@roundtable/core';
import type { SolveOptions, StepName } from '@roundtable/facility-location';
import { showStatus } from './output.js';
import { counted, formatGap, formatNumber, gapBetween } from './wording.js';

export const STEP_LABELS: Readonly<Record<StepName, string>> = {
  protocol: 'Protocol',
  repair: 'Repair',
  distributed: 'Distributed search',
  'local-search': 'Local search',
  lagrangian: 'Lagrangian bound',
  exact: 'Exact search',
};

type Listeners = Pick<SolveOptions, 'onRound' | 'onProgress'>;

const BAR_WIDTH = 20;
const REDRAW_MS = 100;

/** Runs `work` under a progress bar, if standard error is a terminal. */
export async function withProgress<Value>(
  work: (listeners: Listeners) => Promise<Value>,
): Promise<Value> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work({});
  let [share, label, drawnAt, nodes] = [0, 'Starting', 0, 1];
  const draw = (): void => {
    drawnAt = performance.now();
    const filled = Math.round(BAR_WIDTH * Math.min(1, share));
    const bar = '#'.repeat(filled).padEnd(BAR_WIDTH, '-');
    showStatus(`[${bar}] ${Math.floor(drawnAt / 1000)} s  ${label}`);
  };
  const update = (newShare: number, newLabel: string): void => {
    [share, label] = [newShare, newLabel];
    if (performance.now() - drawnAt >= REDRAW_MS) draw();
  };
  // The number of rounds is not known in advance, so the bar shows the nodes that are at rest.
  const onRound = ({ round, awake, active }: RoundSummary): void => {
    nodes = Math.max(nodes, active, awake);
    update(1 - awake / nodes, `Round ${round}: ${counted(awake, 'node')} awake`);
  };
  const onProgress: Listeners['onProgress'] = ({ step, cost, lowerBound }, spent) => {
    const figures =
      cost === null
        ? 'no plan yet'
        : `gap ${formatGap(gapBetween(cost, lowerBound))}, cost ${formatNumber(cost)}`;
    update(spent, `${STEP_LABELS[step]}: ${figures}`);
  };
  // Keeps the seconds running while HiGHS or other hosts do the work.
  const ticker = setInterval(draw, 5 * REDRAW_MS);
  draw();
  try {
    return await work({ onRound, onProgress });
  } finally {
    clearInterval(ticker);
    showStatus('');
  }
}
