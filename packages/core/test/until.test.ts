import { type Board, defineProtocol, type Node, parseTrace, run, start } from '@roundtable/core';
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
