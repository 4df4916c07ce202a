import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { resolveTransport, type Transport } from '@roundtable/core';
import { type SolveOptions, type StepName, solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { problemFromMatrix } from '@roundtable/metrics';
import { describe, expect, it, onTestFinished } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { gapped, PATIENT, scattered } from './support/problems.js';

const points = scattered(400);
const terms = { openingCost: 2 };

/** Collects the threads that start during a test. One that has ended has the id -1. */
function watchThreads(onStart?: (thread: Worker) => void): Worker[] {
  const threads: Worker[] = [];
  const add = (thread: Worker) => {
    threads.push(thread);
    onStart?.(thread);
  };
  process.on('worker', add);
  onTestFinished(() => void process.off('worker', add));
  return threads;
}

/** Aborts in the given round of the run that follows the paper's. */
function abortInLocalSearch(inRound: number): SolveOptions {
  const controller = new AbortController();
  let hasPlan = false;
  return {
    refine: 'distributed',
    signal: controller.signal,
    onTrace() {
      hasPlan = true;
    },
    onRound({ round }) {
      if (hasPlan && round === inRound) controller.abort();
    },
  };
}

describe('gap', PATIENT, () => {
  it('ends the search once it is proven, which is not a cut', async () => {
    const loose = await solve(points, { ...terms, gap: 0.9 });
    expect(loose.steps.map(({ step }) => step)).toEqual(['protocol']);
    expect(loose.status).toBe('feasible');

    const tight = await solve(points, { ...terms, gap: 0.01 });
    expect(tight.gap).toBeLessThanOrEqual(0.01);
    expect(tight.status).not.toBe('time-limit');
  });
});

describe('timeLimit', PATIENT, () => {
  it.each([
    { ...terms },
    { ...terms, exact: true },
    { ...terms, refine: 'distributed' },
    { open: 7 },
    { open: 7, refine: 'distributed' },
  ] as const)('of 0 gives the first plan that meets %o', async (options) => {
    const result = await solve(points, { ...options, timeLimit: 0 });
    expect(result.status).toBe('time-limit');
    expect(result.steps.filter(({ cost }) => cost !== null)).toHaveLength(1);
    expect(verify(points, result, options).failures).toEqual([]);
  });

  it('does not mark a run that had nothing left to do', async () => {
    const late = new AbortController();
    const options = { refine: 'none', wrapUp: late.signal, onTrace: () => late.abort() } as const;
    const result = await solve(points, { ...terms, ...options });
    expect(result.status).toBe('feasible');
  });

  it.each([1e9, Infinity])('of %d seconds does not overflow the timer', async (timeLimit) => {
    const result = await solve(points, { ...terms, gap: 0.01, timeLimit });
    expect(result.gap).toBeLessThanOrEqual(0.01);
    expect(result.status).not.toBe('time-limit');
  });
});

describe('wrapUp', PATIENT, () => {
  /** Holds the clock in round 2 until the solver breaks the run off. */
  function stalled(): SolveOptions {
    const hurry = new AbortController();
    const transport: Transport = {
      async open(job, request) {
        const session = await (await resolveTransport('memory:')).open(job, request);
        const send = (to, frame) => hurry.signal.aborted || session.port.send(to, frame);
        return { ...session, port: { frames: session.port.frames, send } };
      },
    };
    return { transport, wrapUp: hurry.signal, onRound: () => hurry.abort() };
  }

  it.each<SolveOptions>([
    terms,
    { ...terms, refine: 'none', maxDistance: 0.1, keep: ['5'], forbid: ['6'] },
    { open: 7, refine: 'distributed', keep: ['5'] },
    { open: 40, maxDistance: 0.2 },
  ])('in the protocol gives a rough plan that meets %o, and says so', async (options) => {
    const result = await solve(points, { ...options, ...stalled() });
    expect(result).toMatchObject({
      status: 'time-limit',
      steps: [{ step: 'protocol', rounds: 1, isCut: true }],
      warnings: [expect.stringContaining('stopped in its protocol step')],
    });
    expect(verify(points, result, options).failures).toEqual([]);
  });

  it('says that it found none where no rough plan will do', async () => {
    const solving = solve(points, { open: 4, maxDistance: 0.37, ...stalled() });
    await expect(solving).rejects.toThrow(/stopped before it had 4 sites.*more time/);
  });
});

describe('signal', PATIENT, () => {
  it('rejects while the protocol has no plan yet', async () => {
    const controller = new AbortController();
    const options = { ...terms, signal: controller.signal, onRound: () => controller.abort() };
    await expect(solve(points, options)).rejects.toMatchObject({ code: 'aborted' });
  });

  it('rejects as an abort while no plan has the number of sites asked for', async () => {
    const controller = new AbortController();
    const star = problemFromMatrix([
      [0, null, null, 1],
      [null, 0, null, 1],
      [null, null, 0, 1],
    ]);
    const options = { open: 1, signal: controller.signal, onTrace: () => controller.abort() };
    await expect(solve(star, options)).rejects.toMatchObject({ name: 'AbortError' });
  });

  it.runIf(isThorough).each(['memory:', 'worker:?threads=2'])(
    'keeps the protocol’s plan when it cuts the relaxation early on %s',
    async (transport) => {
      const threads = watchThreads();
      const result = await solve(points, { ...terms, transport, ...abortInLocalSearch(3) });
      expect(result).toMatchObject({ status: 'time-limit', cost: result.protocol.cost });
      expect(verify(points, result, terms).failures).toEqual([]);
      expect(threads.filter(({ threadId }) => threadId !== -1)).toEqual([]);
    },
  );

  it('rejects when it cuts local search short of the number of sites', async () => {
    const solving = solve(points, { open: 7, ...abortInLocalSearch(1) });
    await expect(solving).rejects.toMatchObject({ code: 'aborted' });
  });

  it.runIf(isThorough)(
    'gives the best so far in the Lagrangian step, and then reports nothing more',
    async () => {
      const { problem } = gapped(150, 10);
      const controller = new AbortController();
      const reports: StepName[] = [];
      const result = await solve(problem, {
        exact: true,
        signal: controller.signal,
        onProgress({ step }) {
          reports.push(step);
          if (step === 'lagrangian') controller.abort();
        },
      });
      await nextTurn();
      expect(reports.filter((step) => step !== 'local-search')).toEqual(['lagrangian']);
      expect(result.status).toBe('time-limit');
      expect(verify(problem, result).failures).toEqual([]);
    },
  );

  it.runIf(isThorough)('ends HiGHS in mid-solve and keeps what it had proven', async () => {
    const { problem } = gapped(120, 10);
    const controller = new AbortController();
    const threads = watchThreads((thread) =>
      thread.on('message', (news) => news.bound > 0 && controller.abort()),
    );
    const result = await solve(problem, { exact: true, signal: controller.signal });
    expect(result.status).toBe('time-limit');
    expect(result.steps.at(-1)?.step).toBe('exact');
    expect(verify(problem, result).failures).toEqual([]);
    expect(threads.map(({ threadId }) => threadId)).toEqual([-1]);
  });
});
