// Delays, duplicates, pauses and restarts, each on a run that can be followed by hand.
import {
  assign,
  call,
  defineProtocol,
  markLinks,
  type Node,
  parseTrace,
  run,
  sleepFor,
  sleepUntil,
} from '@roundtable/core';
import { describe, expect, test } from 'vitest';
import { chatter, failureOf, one, recovering, scripted } from './scripted.js';

/** Node 0 tells node 1 the number of rounds 1 to 3. Each answers with what it read, and when. */
const post = defineProtocol({
  name: 'post',
  context: () => ({ log: [] as string[] }),
  initial: 'running',
  states: {
    running: {
      entry: ({ context: { node, log } }) => {
        for (const { value } of node.mail(one)) log.push(`${value} in ${node.round}`);
        if (node.rank === 0 && node.round <= 3) node.send(1, one, { value: node.round });
        else node.sleep();
      },
      on: { round: { target: 'running', reenter: true } },
    },
  },
  output: ({ context }) => context.log.join(', '),
});

describe.each(['memory:', 'memory:?hosts=2'])('on %s', (transport) => {
  const options = { n: 2, transport, until: 'quiet', trace: true } as const;
  const link = [0, 1] as const;

  test.each([
    [
      'a late message is overtaken',
      { delays: [{ link, rounds: [1, 1], by: 5 }] },
      '2 in 3, 3 in 4, 1 in 7',
    ],
    [
      'the older comes first',
      { delays: [{ link, rounds: [1, 1], by: 1 }] },
      '1 in 3, 2 in 3, 3 in 4',
    ],
    ['a copy arrives too', { duplicates: 1, stableFrom: 2 }, '1 in 2, 1 in 2, 2 in 3, 3 in 4'],
    ['a stable network is not cut', { loss: 1, cuts: [{ link }], stableFrom: 3 }, '3 in 4'],
    ['a one-way cut stops one way', { cuts: [{ link, oneWay: true }] }, ''],
    ['and not the other', { cuts: [{ link: [1, 0], oneWay: true }] }, '1 in 2, 2 in 3, 3 in 4'],
    [
      'mail waits for a paused node',
      { pauses: [{ node: 1, rounds: [3, 8] }] },
      '1 in 2, 2 in 9, 3 in 9',
    ],
    ['a paused node may begin late', { pauses: [{ node: 0, rounds: [1, 2] }] }, '3 in 4'],
    [
      'a restart loses memory and mail',
      { crashes: [{ node: 1, round: 2, restarts: 4 }] },
      '3 in 4',
    ],
    ['quiet waits for a restart', { crashes: [{ node: 1, round: 9, restarts: 12 }] }, ''],
  ] as const)('%s', async (_, adversary, log) => {
    expect((await run(post, { ...options, adversary })).outputs[1]).toBe(log);
  });

  test('a trace has each of them', async () => {
    const adversary = {
      duplicates: 1,
      stableFrom: 2,
      delays: [{ link, by: 2 }],
      pauses: [{ node: 1, rounds: [1, 2] }],
      crashes: [{ node: 0, round: 2, restarts: 5 }],
    } as const;
    const { trace, ...result } = await run(post, { ...options, adversary });
    expect(result).toMatchObject({ lost: 1, late: 1, doubled: 1, crashed: [0], restarted: [0] });
    expect(parseTrace(JSON.stringify(trace))).toEqual(trace);
    expect(trace?.stableFrom).toBe(2);
    expect(trace?.states).toEqual(['(starting)', 'running', '(crashed)']);
    expect(trace?.rounds).toMatchObject([
      { awake: 1, paused: [1], late: 1, sent: [{ arrivals: [{ to: 1, rounds: [4, 4] }] }] },
      { paused: [1], crashed: [0], sent: [{ lost: [1] }] },
      { changes: [1, 1] },
      { variables: [{ node: 1, values: { log: ['1 in 4', '1 in 4'] } }] },
      { restarted: [0], changes: [0, 1] },
    ]);
  });

  test('a node that is down has no output, and an error says where it is', async () => {
    const adversary = { crashes: [{ node: 0, round: 1, restarts: 9 }] };
    const cutOff = await run(post, { ...options, adversary, until: ({ round }) => round === 3 });
    expect(cutOff.outputs).toEqual([undefined, '']);
    const failed = await failureOf(run(post, { ...options, adversary, maxRounds: 3 }));
    expect(failed).toMatchObject({ code: 'round-limit', node: 0, state: '(crashed)' });
  });
});

test('delays are even, duplicates have the given rate, and both follow the seed', async () => {
  const options = { n: 20, trace: true, adversary: { delay: 3, duplicates: 0.2 } };
  const { trace, messages, doubled = 0, late } = await run(chatter(30), options);
  expect(doubled / messages).toBeCloseTo(0.2, 1);
  const lateness = (trace?.rounds ?? []).flatMap(({ round, sent = [] }) =>
    sent.flatMap(({ arrivals = [] }) =>
      arrivals.flatMap(({ rounds }) => rounds.map((at) => at - round - 1)),
    ),
  );
  expect(new Set(lateness)).toEqual(new Set([0, 1, 2, 3]));
  for (const rounds of [1, 2, 3]) {
    const share = lateness.filter((each) => each === rounds).length / (messages + doubled);
    expect(Math.abs(share - 0.25)).toBeLessThan(0.015);
  }
  expect((await run(chatter(30), { ...options, seed: 2 })).late).not.toBe(late);
});

describe('a restart', () => {
  const crashes = [{ node: 0, round: 2, restarts: 4 }];
  const counting = (last: number) =>
    recovering((node, disk) => {
      disk.push(node.round);
      return disk.length >= last ? disk : undefined;
    });

  test('keeps what is durable as the last step left it, even a step that finished', async () => {
    expect((await run(counting(3), { n: 1, adversary: { crashes } })).outputs).toEqual([[1, 2, 4]]);
    expect((await run(counting(2), { n: 1, adversary: { crashes } })).outputs).toEqual([[1, 2, 4]]);
  });

  test('draws new random numbers', async () => {
    const drawing = recovering((node, disk) => (disk.push(node.random()) > 3 ? disk : undefined));
    const { outputs } = await run(drawing, { n: 1, adversary: { crashes } });
    expect(new Set(outputs[0]).size).toBe(4);
  });

  test('gives a call that it cut off its durable variables, once, also after two crashes', async () => {
    const entry = call<{ node: Node; seen: unknown[] }, unknown, unknown>(counting(3), {
      result: ({ context, output }) => ({ seen: [...context.seen, output] }),
    });
    const caller = defineProtocol({
      name: 'caller',
      context: () => ({ seen: [] as unknown[] }),
      initial: 'waiting',
      states: {
        waiting: {
          always: { guard: ({ context }) => context.seen.length === 2, target: 'done' },
          on: { round: 'calling' },
        },
        calling: { entry, onDone: 'waiting' },
        done: { type: 'final' },
      },
      output: ({ context }) => context.seen,
    });
    const twice = [
      { node: 0, round: 3, restarts: 4 },
      { node: 0, round: 4, restarts: 5 },
    ];
    const { outputs } = await run(caller, { n: 1, adversary: { crashes: twice } });
    expect(outputs).toEqual([
      [
        [1, 2, 1],
        [1, 2, 3],
      ],
    ]);
  });

  test('refuses a durable name that is no variable', async () => {
    const misspelt = defineProtocol({
      name: 'misspelt',
      context: () => ({ promised: 0 }),
      durable: ['promise'],
      entry: assign({ promised: 1 }),
    });
    await expect(run(misspelt, { n: 1 })).rejects.toThrow(
      /"promise" is durable, but is no variable/,
    );
    expect(() => defineProtocol({ name: 'a', durable: 'b' as never })).toThrow(/must be an array/);
  });

  test('shows in a trace as the loss of the variables that it does not keep', async () => {
    const learning = defineProtocol({
      name: 'learning',
      context: (): { kept: number; learnt?: number } => ({ kept: 0 }),
      durable: ['kept'],
      on: { round: { actions: assign({ kept: 1, learnt: 1 }) } },
    });
    const until = ({ round }: { round: number }) => round === 4;
    const { trace } = await run(learning, { n: 1, adversary: { crashes }, until, trace: true });
    expect(trace?.rounds[3].variables).toEqual([{ node: 0, values: { learnt: null } }]);
  });

  test('spares a node that has finished', async () => {
    const result = await run(
      scripted(() => 1),
      { n: 1, adversary: { crashes } },
    );
    expect(result).toMatchObject({ outputs: [1], rounds: 0, crashed: [] });
  });
});

describe('an error shows a text as a text, and a missing number as missing', () => {
  test.each([
    [{ delay: '3' }, 'not "3"'],
    [{ duplicates: '0.5' }, 'not "0.5"'],
    [{ crashes: [{ node: '1', round: 1 }] }, 'names node "1"'],
    [{ crashes: [{ node: 1 }] }, 'round must be a whole number from 1 up, not undefined'],
    [{ delays: [{ link: [0, 1] }] }, 'by must be a whole number from 0 up, not undefined'],
    [{ cuts: [{ link: [0, 1], oneWay: 'true' }] }, 'not "true"'],
    [{ cuts: [{ link: [0, 1], rounds: ['1', 2] }] }, 'not ["1",2]'],
  ])('in the adversary %j', async (adversary, complaint) => {
    await expect(run(post, { n: 2, adversary: adversary as never })).rejects.toThrow(complaint);
  });

  test.each([
    [sleepFor, '3', 'not "3"'],
    [sleepFor, undefined, 'not undefined'],
    [sleepUntil, '3', 'not "3"'],
    [markLinks, ['1'], 'between 0 and "1"'],
  ])('in %o', async (act, given, complaint) => {
    const mistaken = defineProtocol({
      name: 'mistaken',
      entry: ({ context }) => act(context.node, given as never),
    });
    await expect(run(mistaken, { n: 2 })).rejects.toThrow(complaint);
  });
});
