import { execFile } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { defineProtocol, run } from '@roundtable/core';
import { describe, expect, test, vi } from 'vitest';
import { endingNames, startEnding } from './fixtures/endings.js';
import { chatter, failureOf, ping, scripted } from './scripted.js';

describe.each(['memory:', 'memory:?hosts=3'])('on %s', (transport) => {
  test.each([
    ['throwing action', 'node', 3, 'threw: out of cheese'],
    ['throwing guard', 'node', 3, 'out of cheese'],
    ['throwing assign', 'node', 3, 'threw: out of cheese'],
    ['delayed event', 'node', 3, 'cannot be delayed'],
    ['eventless loop', 'node', 3, 'Infinite loop'],
    ['breach', 'bandwidth', 3, 'link 2→3'],
    ['unhandled round', 'unhandled-round', 3, 'add on: { round: {} }'],
    ['no true guard', 'unhandled-round', 3, 'no transition for the round'],
    ['round limit', 'round-limit', 6, 'limit of 5 rounds'],
    ['deadlock', 'deadlock', 2, 'waits for mail'],
    ['abort', 'aborted', 3, 'was aborted'],
  ])('%s ends the run, naming node, round and state', async (name, code, round, reason) => {
    const running = startEnding(name, transport);
    const failed = vi.fn();
    running.events.on('failed', failed);
    const error = await failureOf(running.result);
    expect(error).toMatchObject({ code, node: 2, round, state: 'outer.trouble' });
    for (const part of ['node 2', `round ${round}`, 'state outer.trouble', reason]) {
      expect(error.message.toLowerCase()).toContain(part.toLowerCase());
    }
    expect(failed).toHaveBeenCalledExactlyOnceWith(error);
  });
});

test('no ending leaves a timer or a stray error, so the process exits by itself', async () => {
  const script = fileURLToPath(new URL('fixtures/end-every-way.js', import.meta.url));
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [script], {
    timeout: 120_000,
  });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(Object.fromEntries(endingNames.map((name) => [name, []])));
});

test('the error keeps what was thrown, with its stack, and the reason for an abort', async () => {
  const { cause } = await failureOf(startEnding('throwing action', 'memory:').result);
  expect(cause).toMatchObject({ name: 'RangeError', stack: expect.stringContaining('endings.js') });
  const aborted = await failureOf(startEnding('abort', 'memory:').result);
  expect(aborted.cause).toEqual(new Error('enough'));
});

test('no node of a host takes a turn after one has failed', async () => {
  const turns: number[] = [];
  const protocol = scripted((node) => {
    if (turns.push(node.rank) === 6) throw new Error('no');
  });
  expect(await failureOf(run(protocol, { n: 4 }))).toMatchObject({ node: 1, round: 2 });
  expect(turns).toEqual([0, 1, 2, 3, 0, 1]);
});

test('a timer can abort an endless run that never waits for anything', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const onRound = vi.fn().mockImplementationOnce(() => setTimeout(() => controller.abort()));
  const endless = run(chatter(Infinity), { n: 2, maxRounds: Infinity, signal, onRound });
  expect(await failureOf(endless)).toMatchObject({ code: 'aborted', node: 0, state: 'working' });
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('a signal that is already aborted starts no node', async () => {
  const turn = vi.fn(() => true);
  const error = await failureOf(run(scripted(turn), { n: 2, signal: AbortSignal.abort() }));
  expect(error.code).toBe('aborted');
  expect(turn).not.toHaveBeenCalled();
});

test('a run may use every round of its limit', async () => {
  expect((await run(chatter(5), { n: 2, maxRounds: 5 })).rounds).toBe(5);
  expect((await failureOf(run(chatter(6), { n: 2, maxRounds: 5 }))).code).toBe('round-limit');
});

test('mail on its way, even to oneself, is no deadlock', async () => {
  const protocol = scripted((node) => {
    node.sleep();
    return node.round === 3 || void node.send(node.rank, ping);
  });
  expect((await run(protocol, { n: 2 })).outputs).toEqual([true, true]);
});

test('an output that is not plain data fails the run, whenever its node finishes', async () => {
  const unchanging = { initial: () => 0, update: () => 0 };
  const protocol = scripted((node) => (node.round > node.rank ? () => 1 : undefined), [unchanging]);
  expect((await failureOf(run(protocol, { n: 3 }))).message).toMatch(/Return plain data/);
});

test.each([
  [{ n: 0 }, /number of nodes must be/],
  [{}, /number of nodes is unknown/],
  [{ n: 2, bandwidth: 1.5 }, /bandwidth must be/],
  [{ n: 2, maxRounds: 0 }, /maxRounds must be/],
  [{ n: 2, deadline: -1 }, /deadline must be/],
  [{ n: 2, seed: NaN }, /seed must be/],
  [{ n: 2, pace: -1 }, /pace must be/],
  [{ n: 2, pace: 'step' as const }, /Use start\(\)/],
  [{ n: 2, trace: { watch: 0 } }, /trace.watch must be/],
  [{ n: 2, trace: { messagesUpTo: Infinity } }, /trace.messagesUpTo must be/],
  [{ n: 2, inspect: { ranks: [2], listener() {} } }, /no node 2 to inspect/],
])('refuses the options %j', async (options, reason) => {
  await expect(run(chatter(1), options)).rejects.toThrow(reason);
});

test('refuses a statechart that would act between rounds', () => {
  const states = { outer: { initial: 'a', states: { a: { after: { 10: 'b' } }, b: {} } } };
  expect(() => defineProtocol({ name: 'timed', initial: 'outer', states })).toThrow(
    /State timed.outer.a of timed uses "after"/,
  );
});
