import {
  type Board,
  defineProtocol,
  type Node,
  parseTrace,
  type RoundSummary,
  run,
  sleepFor,
  sleepUntil,
  start,
} from '@roundtable/core';
import { generateGraph } from '@roundtable/metrics';
import { describe, expect, test } from 'vitest';
import { chatter, failureOf, one, ping, scripted } from './scripted.js';

/** Never finishes. A node's output is the last round in which it took a step. */
const restless = (turn: (node: Node) => unknown) =>
  defineProtocol({
    name: 'restless',
    context: () => ({ last: { round: 0 } }),
    initial: 'going',
    states: {
      going: {
        entry: ({ context: { node, last } }) => {
          last.round = node.round;
          turn(node);
        },
        on: { round: { target: 'going', reenter: true } },
      },
    },
    output: ({ context }) => context.last.round,
  });

/** A token goes from node 0 to node 2, and node 3 never hears of it. */
const relay = restless((node) => {
  if (node.rank === node.round - 1 && node.rank < 2) node.send(node.rank + 1, ping);
  node.sleep();
});

describe.each(['memory:', 'memory:?hosts=3'])('on %s', (transport) => {
  const options = { n: 4, transport, until: 'quiet' } as const;

  test('a quiet run ends with every output, and its last reading step is no round', async () => {
    const { trace, ...result } = await run(relay, { ...options, trace: true, maxRounds: 2 });
    expect(result).toEqual({ outputs: [1, 2, 3, 1], rounds: 2, messages: 2, words: 0 });
    expect(trace?.rounds.map(({ round }) => round)).toEqual([1, 2, 3]);
    expect(trace?.rounds[2].variables?.map(({ output }) => output)).toEqual([1, 2, 3, 1]);
    expect(trace?.rounds[2].variables?.[2].values).toEqual({ last: { round: 3 } });
  });

  test('a sleeper that waits for a round is waited for, and one that waits for news is not', async () => {
    const isFive = (board: Board) => board.round === 5;
    const isNews = (board: Board) => board.heard(one).count > 0;
    const waiting = restless((node) =>
      node.sleep(node.rank === 0 && node.round === 1 ? isFive : isNews),
    );
    expect((await run(waiting, options)).outputs).toEqual([5, 1, 1, 1]);
  });

  test.each<[string, (node: Node) => void]>([
    ['a condition that asks the node', (node) => node.sleep(() => node.round >= 5)],
    ['sleepUntil', (node) => sleepUntil(node, 5)],
    ['sleepFor', (node) => sleepFor(node, 4)],
  ])('a timer made with %s keeps a quiet run alive, also on a network', async (_, wait) => {
    const timed = restless((node) => (node.round === 1 ? wait(node) : node.sleep()));
    for (const network of [undefined, generateGraph('ring', { n: 4 })]) {
      expect((await run(timed, { ...options, network })).outputs).toEqual([5, 5, 5, 5]);
    }
  });

  test('mail wakes a node before its timer, and a condition on news alone is no timer', async () => {
    const woken = restless((node) => {
      if (node.rank === 0 && node.round === 1) node.send(1, ping);
      if (node.rank === 1 && node.round === 1) sleepFor(node, 50);
      else node.sleep(() => node.heard(one).count > 0);
    });
    expect(await run(woken, options)).toMatchObject({ outputs: [1, 2, 1, 1], rounds: 1 });
  });

  test.each<[string, (node: Node) => unknown, number]>([
    ['stays awake', () => {}, 1],
    ['has a duty', (node) => node.takeDuty(() => {}), 1],
    [
      'sleeps until it lies',
      (node) => (node.round < 4 ? sleepUntil(node, 4) : node.round > 4 || node.send(0, ping)),
      5,
    ],
  ])('a run goes quiet with a traitor that %s', async (_, turn, lastStep) => {
    const adversary = { byzantine: [{ node: 3, protocol: restless(turn) }] };
    const { outputs } = await run(
      restless((node) => node.sleep()),
      { ...options, adversary },
    );
    expect(outputs).toEqual([lastStep, 1, 1, undefined]);
  });

  test.each([true, false])('a condition sees the states, with trace %s', async (trace) => {
    const until = ({ states }: RoundSummary) => states?.going === 4;
    expect((await run(relay, { ...options, trace, until })).rounds).toBe(1);
  });

  test('a condition ends the run after its round, also for nodes on duty', async () => {
    const busy = restless((node) => node.takeDuty((self) => self.broadcast(ping)));
    const result = await run(busy, { n: 4, transport, until: ({ round }) => round === 3 });
    expect(result).toEqual({ outputs: [1, 1, 1, 1], rounds: 3, messages: 24, words: 0 });
  });

  test('a failed run keeps the rounds that it completed', async () => {
    const failed = await failureOf(run(relay, { n: 4, transport, trace: true }));
    expect(failed.message).toMatch(/until: 'quiet'/);
    const trace = parseTrace(JSON.stringify(failed.trace));
    expect(trace.rounds.map(({ messages }) => messages)).toEqual([1, 1, 0, 0]);
    expect(trace.failure).toEqual({ code: 'deadlock', message: failed.message, node: 0 });
  });
});

test('a run that fails in round 1 has a trace that opens, and an untraced one has none', async () => {
  const broken = scripted((node) => node.send(9, ping));
  const { trace } = await failureOf(run(broken, { n: 2, trace: true }));
  expect(parseTrace(JSON.stringify(trace)).failure?.code).toBe('node');
  expect((await failureOf(run(broken, { n: 2 }))).trace).toBeUndefined();
});

test('a stepped run ends without a further step', async () => {
  const stepped = start(relay, { n: 4, pace: 'step', until: ({ round }) => round === 1 });
  await stepped.step();
  expect((await stepped.result).outputs).toEqual([1, 1, 1, 1]);
});

test('a condition that cannot answer ends the run and says so', async () => {
  const until = (async () => false) as never;
  const failed = await failureOf(run(chatter(3), { n: 2, until }));
  expect(failed).toMatchObject({ code: 'aborted', message: expect.stringMatching(/synchronous/) });
  await expect(run(relay, { n: 4, until: 'silent' as never })).rejects.toThrow(/until must be/);
});

test.each<[(node: Node) => void, RegExp]>([
  [(node) => sleepFor(node, 0), /sleepFor must be a whole number from 1 up/],
  [(node) => sleepUntil(node, undefined as never), /the number of a round, not undefined/],
])('a timer that is not a number of rounds is refused: %#', async (wait, words) => {
  await expect(run(restless(wait), { n: 1 })).rejects.toThrow(words);
});
