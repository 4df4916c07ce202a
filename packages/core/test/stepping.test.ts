import { setTimeout as wait } from 'node:timers/promises';
import { type RoundSummary, run, start } from '@roundtable/core';
import { afterEach, expect, test, vi } from 'vitest';
import { chatter, failureOf, scripted } from './scripted.js';

afterEach(() => vi.useRealTimers());

/** One node that records the rounds in which it takes a turn. */
function counting(rounds: number) {
  const turns: number[] = [];
  return { turns, protocol: scripted((node) => turns.push(node.round) > rounds || undefined) };
}

test('a stepped run plays nothing until it is told, then one round a step', async () => {
  const { turns, protocol } = counting(2);
  const running = start(protocol, { n: 1, pace: 'step' });
  await wait(20);
  expect(turns).toEqual([]);
  expect(await running.step()).toMatchObject({ round: 1, states: { working: 1 } });
  await wait(20);
  expect(turns).toEqual([1]);
  expect(await running.step()).toMatchObject({ round: 2 });
  expect(await running.step()).toBeUndefined();
  expect(await running.step()).toBeUndefined();
  expect(await running.result).toEqual({ outputs: [true], rounds: 2, messages: 0, words: 0 });
});

test('steps asked for at once each get their own round', async () => {
  const running = start(chatter(2), { n: 3, pace: 'step', transport: 'memory:?hosts=2' });
  const summaries = await Promise.all([running.step(), running.step(), running.step()]);
  expect(summaries.map((summary) => summary?.round)).toEqual([1, 2, undefined]);
});

test('a free run can be paused, stepped and resumed, and ends as it would have', async () => {
  const seen: number[] = [];
  const running = start(chatter(6), { n: 3 });
  await new Promise<void>((paused) =>
    running.events.on('round', ({ round }) => {
      if (seen.push(round) === 2) paused(running.pause());
    }),
  );
  await wait(20);
  expect(seen).toEqual([1, 2]);
  expect((await running.step())?.round).toBe(3);
  await wait(20);
  expect(seen).toEqual([1, 2, 3]);
  running.resume();
  expect(await running.result).toEqual(await run(chatter(6), { n: 3 }));
});

test('a timed run rests between rounds', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { turns, protocol } = counting(2);
  const { result } = start(protocol, { n: 1, pace: 1000 });
  const resting = async () => {
    while (vi.getTimerCount() === 0) await wait(1);
  };
  await resting();
  vi.advanceTimersByTime(999);
  await wait(20);
  expect(turns).toEqual([1]);
  vi.advanceTimersByTime(1);
  await resting();
  expect(turns).toEqual([1, 2]);
  vi.advanceTimersByTime(1000);
  expect((await result).rounds).toBe(2);
});

test('the deadline does not run while a run is paused', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const running = start(chatter(2), { n: 2, pace: 'step', deadline: 1 });
  await running.step();
  vi.advanceTimersByTime(60_000);
  running.resume();
  expect((await running.result).rounds).toBe(2);
});

test('a paused run can be aborted, and a step gets the error', async () => {
  const controller = new AbortController();
  const running = start(chatter(5), { n: 2, pace: 'step', signal: controller.signal });
  await running.step();
  controller.abort();
  const error = await failureOf(running.result);
  expect(error).toMatchObject({ code: 'aborted', round: 1 });
  await expect(running.step()).rejects.toBe(error);
});

test('listeners get every round, then the result', async () => {
  const running = start(chatter(2), { n: 3 });
  const events: unknown[] = [];
  running.events.on('round', (summary) => events.push(summary));
  running.events.on('done', (result) => events.push(result));
  const result = await running.result;
  const each = { awake: 3, active: 3, messages: 6, words: 6, traffic: { one: 6 } };
  expect(events).toEqual([
    { round: 1, ...each, notes: { half: 1 } },
    { round: 2, ...each, notes: { half: 2 } },
    result,
  ]);
});

test('listening changes nothing, even if the listener scribbles on what it gets', async () => {
  const scribble = vi.fn((summary: RoundSummary) => {
    for (const part of [summary, summary.traffic, summary.notes, summary.states ?? {}]) {
      for (const key of Object.keys(part)) Reflect.set(part, key, 0);
    }
  });
  const inspect = { ranks: [0, 2], listener: vi.fn() };
  const alone = await run(chatter(3), { n: 3, trace: true });
  expect(await run(chatter(3), { n: 3, trace: true, onRound: scribble, inspect })).toEqual(alone);
  expect(scribble).toHaveBeenCalledTimes(3);
  expect(inspect.listener).toHaveBeenCalled();
  expect(alone).toMatchObject(await run(chatter(3), { n: 3 }));
});

test('a listener that throws aborts the run and is named as the cause', async () => {
  const cause = new Error('no screen');
  const onRound = () => {
    throw cause;
  };
  const error = await failureOf(run(chatter(3), { n: 2, onRound }));
  expect(error).toMatchObject({ code: 'aborted', round: 1, cause });
  expect(error.message).toMatch(/a listener threw: no screen/);
});
