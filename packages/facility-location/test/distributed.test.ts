import { type RoundSummary, resolveTransport, type Transport } from '@roundtable/core';
import { type SolveOptions, solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { problemFromMatrix } from '@roundtable/metrics';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { PATIENT, scattered } from './support/problems.js';

const refine = 'distributed';
const points = scattered(250);
const random = seedrandom('pings');
const places = Array.from({ length: 80 }, () => [random(), random()]);
const pings = problemFromMatrix(
  places.map(([x, y]) => places.map(([u, v]) => Math.hypot(x - u, y - v) * (100 + 30 * random()))),
);

describe('the proof on the engine', PATIENT, () => {
  it.runIf(isThorough).each<[string, typeof points, SolveOptions]>([
    ['points', points, { openingCost: 2 }],
    ['a number of sites', points, { open: 9, openingCost: 1, keep: ['4'], forbid: ['5', '6'] }],
    ['a longest distance', points, { open: 14, maxDistance: 0.25 }],
    ['one-way distances', pings, { openingCost: 120 }],
  ])('is within a tenth of a point of one process’s on %s', async (_, problem, terms) => {
    const seen: RoundSummary[] = [];
    const result = await solve(problem, { ...terms, refine, onRound: (round) => seen.push(round) });
    expect(result.steps.map(({ step }) => step)).toEqual(['protocol', 'distributed']);
    expect(result.gap).toBeLessThanOrEqual((await solve(problem, terms)).gap + 0.001);
    expect(verify(problem, result, { ...terms, strict: true }).failures).toEqual([]);

    const total = (counts: (number | undefined)[]) => counts.reduce((a, b) => a + b);
    expect(total(result.steps.map(({ rounds }) => rounds))).toBe(seen.length);
    expect(seen.length).toBeLessThanOrEqual(1000);
    expect(total(result.steps.map(({ messages }) => messages))).toBe(
      total(seen.map(({ messages }) => messages)),
    );
    expect(result.convergence.filter(({ step }) => step === 'distributed').length).toBeGreaterThan(
      3,
    );
  });

  it.runIf(isThorough)('goes on while the bound rises, on pings far from any metric', async () => {
    const draw = seedrandom('congested');
    const ping = (from: number, to: number) =>
      from === to ? 0 : Math.ceil(-30 * Math.log(draw()));
    const ranks = [...new Array(70).keys()];
    const problem = problemFromMatrix(ranks.map((from) => ranks.map((to) => ping(from, to))));
    const [own, central] = [
      await solve(problem, { open: 3, refine }),
      await solve(problem, { open: 3 }),
    ];
    expect(own.steps[1].rounds).toBeGreaterThan(1000);
    expect(own.lowerBound).toBeGreaterThan(central.lowerBound - 0.001 * central.cost);
    expect(verify(problem, own, { open: 3 }).failures).toEqual([]);
  });

  it('ends once the gap that was asked for is proven', async () => {
    const [loose, full] = await Promise.all(
      [0.3, undefined].map((gap) => solve(points, { openingCost: 2, refine, gap })),
    );
    expect(loose.gap).toBeLessThanOrEqual(0.3);
    expect(loose.steps[1].rounds).toBeLessThan(full.steps[1].rounds);
    expect(loose.status).toBe('feasible');
  });

  it('hands over a trace of its own, beside the paper’s', async () => {
    const names: string[] = [];
    await solve(points, {
      ...{ openingCost: 2, refine, gap: 0.3 },
      onTrace: ({ protocol }) => names.push(`first ${protocol.name}`),
      onRelaxationTrace: ({ protocol }) => names.push(`then ${protocol.name}`),
    });
    expect(names).toEqual([
      'first facility-location/super-fast',
      'then facility-location/relaxation',
    ]);
  });

  it.runIf(isThorough)('lists only a sample of the sites where few open among many', async () => {
    const [problem, terms] = [scattered(1800), { open: 2 }];
    let mostOpenings = 0;
    const onRound = ({ traffic }: RoundSummary) => {
      mostOpenings = Math.max(mostOpenings, (traffic.opening ?? 0) / 1799);
    };
    const result = await solve(problem, { ...terms, refine, gap: 0.01, onRound });
    expect(mostOpenings).toBeGreaterThan(2);
    expect(mostOpenings).toBeLessThan(150);
    expect(result.gap).toBeLessThanOrEqual(0.01);
    expect(verify(problem, result, terms).failures).toEqual([]);
  });
});

describe('stopped in mid-proof', PATIENT, () => {
  /** Aborts once the nodes have a plan that is within 5%. */
  function hurried(): { signal: AbortSignal; onRound: (summary: RoundSummary) => void } {
    const controller = new AbortController();
    return {
      signal: controller.signal,
      onRound: ({ notes }) => void (Number(notes.gap) < 0.05 && controller.abort()),
    };
  }

  it.each(['signal', 'wrapUp'])('by %s, it gives the best plan and proof so far', async (key) => {
    const { signal, onRound } = hurried();
    const [problem, terms] = [scattered(300, 4), { open: 40 }];
    const result = await solve(problem, { ...terms, refine, [key]: signal, onRound });
    expect(result).toMatchObject({ status: 'time-limit', steps: [{}, { isCut: true }] });
    expect(result.gap).toBeLessThan(0.05);
    expect(verify(problem, result, terms).failures).toEqual([]);
  });

  it.runIf(isThorough)(
    'a large run that cannot finish in time still gives its plan and proof',
    async () => {
      const { signal, onRound } = hurried();
      const transport: Transport = {
        async open(job, request) {
          const session = await (await resolveTransport('memory:')).open(job, request);
          const send = (to, frame) => signal.aborted || session.port.send(to, frame);
          return { ...session, port: { frames: session.port.frames, send } };
        },
      };
      const [problem, terms] = [scattered(5100), { openingCost: 0.3 }];
      const result = await solve(problem, { ...terms, refine, transport, wrapUp: signal, onRound });
      expect(result.cost).toBeLessThan(0.9 * result.protocol.cost);
      expect(result.gap).toBeLessThan(0.05);
      expect(verify(problem, result, terms).failures).toEqual([]);
    },
  );
});
