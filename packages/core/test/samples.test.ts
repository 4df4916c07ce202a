import { defineProtocol, message, type Node, parseTrace, run, type Trace } from '@roundtable/core';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';

const tick = message('tick', ['at']);
const hello = message('hello', ['third']);

/** In round 1 the odd nodes greet. After it, the even nodes tick in every round. */
const ticker = defineProtocol({
  name: 'ticker',
  inputs: (rounds: number) => () => rounds,
  initial: 'ticking',
  states: {
    ticking: {
      entry: ({ context: { node } }) => {
        if (node.rank % 2) node.broadcast(hello, { third: node.rank + 1 / 3 });
        node.takeDuty((own: Node<number>) => {
          if (own.round > own.input) return true;
          if (own.rank % 2 === 0) own.broadcast(tick, { at: 100_000 * own.round + own.rank });
          return false;
        });
      },
      on: { round: 'done' },
    },
    done: { type: 'final' },
  },
});

async function traceOf(n: number, instance: number, options: object = {}): Promise<Trace> {
  return (await run(ticker, { n, instance, trace: true, ...options })).trace as Trace;
}

test.runIf(isThorough)(
  'a long run keeps true values of its watched nodes, thinned to a bound',
  async () => {
    const trace = await traceOf(6000, 300, { trace: { watch: 2000 } });
    const [greetings, ...ticks] = trace.samples ?? [];
    expect(greetings.name).toBe('hello.third');
    expect(greetings.values.slice(0, 4)).toEqual([null, 3.333, null, 9.333]);
    for (const { round, values } of ticks) {
      expect(values).toEqual(
        trace.watched.map((rank) => (rank % 2 ? null : 100_000 * round + rank)),
      );
    }
    expect((ticks.length + 1) * 2000).toBe(250_000);
    const gaps = ticks.map(({ round }, at) => round - (ticks[at - 1]?.round ?? 0));
    expect(Math.max(...gaps)).toBeLessThan(10);
    expect(ticks.at(-1)?.round).toBe(300);
  },
);

test('samples are the same for every split over hosts, and survive storage', async () => {
  const trace = await traceOf(70, 300);
  expect(trace.samples).toHaveLength(250);
  expect(await traceOf(70, 300, { transport: 'memory:?hosts=3' })).toEqual(trace);
  expect(parseTrace(JSON.stringify(trace))).toEqual(trace);
  expect(() => parseTrace(JSON.stringify({ ...trace, watched: [0] }))).toThrow('damaged');
});

test.each([64, 5001])('a run of %i nodes has none', async (n) => {
  expect(await traceOf(n, 2)).not.toHaveProperty('samples');
});
