import {
  assign,
  type Board,
  call,
  chartOf,
  defineProtocol,
  type Ledger,
  type Node,
  type Protocol,
  run,
  sleepFor,
} from '@roundtable/core';
import { describe, expect, test } from 'vitest';
import { failureOf, one, ping, scripted } from './scripted.js';

const heardSoFar: Ledger<number[]> = {
  initial: () => [],
  update(values, board) {
    values.push(...board.heard(one).value);
    return values;
  },
};
const isFourth = (board: Board) => board.round === 4;
const isSixth = (board: Board) => board.round === 6;

/** Uses all that a protocol has: a ledger, mail, a sleep, a duty and the number of the round. */
const busy = scripted(
  (node) => {
    const early = node.round === 1 ? node.heard(one).count + node.mail(ping).count : 0;
    if (early > 0) throw new Error('Messages came before the first round.');
    if (node.round === 1) {
      node.broadcast(one, { value: node.rank });
      node.sleep(isFourth);
    } else if (node.round === 4) {
      node.takeDuty((self) => self.broadcast(one, { value: self.round }), isSixth);
    } else {
      // Ends with the protocol, and so must not hold up its caller.
      node.sleep();
      return { round: node.round, heard: node.read(heardSoFar) };
    }
  },
  [heardSoFar],
);

function twice(protocol: Protocol<void>) {
  const entry = call<{ node: Node; results: unknown[] }, unknown, unknown>(protocol, {
    result: ({ context, output }) => ({ results: [...context.results, output] }),
  });
  return defineProtocol({
    name: 'twice',
    context: () => ({ results: [] as unknown[] }),
    initial: 'first',
    states: {
      first: { entry, onDone: 'between' },
      between: {
        entry: ({ context: { node } }) => {
          node.broadcast(one, { value: 99 });
          node.send(node.rank, ping);
        },
        on: { round: 'second' },
      },
      second: { entry, onDone: 'done' },
      done: { type: 'final' },
    },
    output: ({ context }) => context.results,
  });
}

describe.each([{}, { transport: 'memory:?hosts=3' }, { audit: true }])('with %j', (settings) => {
  const options = { n: 3, ...settings };

  test('each call, however deep, gives what a run of its own gives', async () => {
    const alone = await run(busy, options);
    expect(alone.outputs[0]).toEqual({ round: 6, heard: [0, 1, 2, 5, 5, 5] });
    const { outputs, rounds } = await run(twice(twice(busy)), options);
    const pairOf = (output: unknown) => [output, output];
    expect(outputs).toEqual(alone.outputs.map(pairOf).map(pairOf));
    expect(rounds).toBe(4 * alone.rounds + 3);
  });

  test("a call draws on from its caller's random numbers", async () => {
    const [{ outputs: drawn }, { outputs: expected }] = await Promise.all([
      run(twice(scripted((node) => node.random())), options),
      run(
        scripted((node) => [node.random(), node.random()]),
        options,
      ),
    ]);
    expect(drawn).toEqual(expected);
  });

  test('quiet waits for a round that a called protocol sleeps until', async () => {
    const { rounds } = await run(twice(busy), { ...options, until: 'quiet' });
    expect(rounds).toBe(11);
  });
});

test('a called protocol hears when the run is asked to wrap up', async () => {
  const patient = scripted((node) => (node.isWrappingUp ? node.round : undefined));
  const { outputs } = await run(twice(patient), { n: 1, wrapUp: AbortSignal.abort() });
  expect(outputs).toEqual([[2, 1]]);
});

test('a caller may cut a call short, which then has no result', async () => {
  const impatient = defineProtocol({
    name: 'impatient',
    context: () => ({ answer: 'none' }),
    initial: 'asking',
    states: {
      asking: {
        entry: call(
          scripted(() => undefined),
          { result: () => ({ answer: 'some' }) },
        ),
        always: { guard: ({ context }) => context.node.round === 3, target: 'done' },
      },
      done: { type: 'final' },
    },
    output: ({ context }) => context.answer,
  });
  expect(await run(impatient, { n: 1 })).toMatchObject({ outputs: ['none'], rounds: 2 });
});

describe("a caller's always", () => {
  type Scope = { context: { node: Node }; event: { round: number } };
  const cutShort = (callee: Protocol<void>, guard: (scope: Scope) => boolean) =>
    defineProtocol({
      name: 'cut-short',
      guards: { guard },
      initial: 'outer',
      states: {
        outer: {
          always: { guard: 'guard', target: 'done' },
          initial: 'calling',
          states: { calling: { entry: call(callee, {}), onDone: '#cut-short.done' } },
        },
        done: { type: 'final' },
      },
      output: ({ context }) => context.node.round,
    });
  const isLate = ({ context }: Scope) => context.node.round > 5;
  /** Fails if it is woken. */
  const resting = (rest: (node: Node) => void) =>
    scripted((node) => (node.round === 1 ? rest(node) : node.send(-1, ping)));
  const sleeper = resting((node) => node.sleep());

  test.each<[string, Protocol<void>]>([
    ['sleeps', sleeper],
    ['has a long timer', resting((node) => sleepFor(node, 50))],
    ['has a duty', resting((node) => node.takeDuty(() => {}))],
    ['falls asleep on duty', resting((node) => node.takeDuty((self) => self.sleep()))],
    ['calls one that sleeps', twice(sleeper)],
  ])('fires while the called protocol %s, and does not wake it', async (_, callee) => {
    for (const guard of [isLate, ({ event }: Scope) => event.round > 5]) {
      for (const settings of [{}, { until: 'quiet', audit: true } as const]) {
        const { outputs } = await run(cutShort(callee, guard), { n: 2, ...settings });
        expect(outputs).toEqual([6, 6]);
      }
    }
  });

  test('fires inside a call too, by the rounds of that call', async () => {
    const { outputs } = await run(twice(cutShort(sleeper, isLate)), { n: 1, until: 'quiet' });
    expect(outputs).toEqual([[6, 6]]);
  });

  test("leaves the called protocol's own timer as it is", async () => {
    const napper = scripted((node) => (node.round === 1 ? sleepFor(node, 2) : node.round));
    expect((await run(cutShort(napper, isLate), { n: 1 })).outputs).toEqual([3]);
    expect((await run(twice(napper), { n: 1, until: 'quiet' })).outputs).toEqual([[3, 3]]);
  });

  test('lets a run go quiet if time cannot change it', async () => {
    const hasNews = ({ context }: Scope) => context.node.mail(ping).count > 0;
    expect((await run(cutShort(sleeper, hasNews), { n: 2, until: 'quiet' })).rounds).toBe(0);
  });
});

test('a call that has nowhere to return to is told of onDone', async () => {
  const stranded = defineProtocol({
    name: 'stranded',
    initial: 'a',
    states: { a: { entry: call(busy, {}) } },
  });
  await expect(run(stranded, { n: 1 })).rejects.toThrow(/Give the calling state an onDone/);
});

test('traces, charts and errors reach into a call', async () => {
  const { trace } = await run(twice(busy), { n: 1, trace: true });
  const inside = ['first.scripted.working', 'between', 'second.scripted.working', 'done'];
  expect(trace?.states).toEqual(inside);
  expect(trace?.chart?.states[0].states[0]).toMatchObject({
    path: 'first.scripted',
    initial: inside[0],
    transitions: [{ event: 'done', targets: ['first.(returned)'] }],
  });
  const faulty = scripted((node) => (node.round === 2 ? node.send(9, ping) : undefined));
  const error = await failureOf(run(twice(faulty), { n: 1 }));
  expect(error).toMatchObject({ code: 'node', round: 2, state: inside[0] });
});

test.each<[object, RegExp]>([
  [{ exit: call(busy, {}) }, /misplaces a call/],
  [{ entry: call(busy, {}), on: { round: {} } }, /Use "onDone"/],
  [{ type: 'parallel', states: { a: { entry: call(busy, {}) } } }, /parallel region/],
])('a call in the wrong place is refused: %#', (chart, words) => {
  expect(() => defineProtocol({ name: 'wrong', ...chart })).toThrow(words);
});

test('named actions and guards run, and show in the chart and the inspector', async () => {
  const counter = defineProtocol({
    name: 'counter',
    context: () => ({ count: 0 }),
    guards: { reached: ({ context }, { goal }: { goal: number }) => context.count >= goal },
    actions: {
      greet: ({ context }) => context.node.broadcast(ping),
      add: assign({ count: ({ context }) => context.count + 1 }),
    },
    initial: 'counting',
    states: {
      counting: {
        entry: 'greet',
        always: { guard: { type: 'reached', params: { goal: 2 } }, target: 'done' },
        on: { round: { actions: ['add', 'greet', () => {}] } },
      },
      done: { type: 'final' },
    },
  });
  const seen: string[] = [];
  const result = await run(counter, {
    n: 2,
    inspect: {
      ranks: [0],
      listener: (event) => event.type === '@xstate.action' && seen.push(event.action.type),
    },
  });
  expect(result).toMatchObject({ rounds: 3, messages: 6 });
  expect(seen.filter((name) => name === 'greet')).toHaveLength(3);
  expect(chartOf(counter).states[0]).toMatchObject({
    entry: ['greet'],
    transitions: [
      { event: 'always', guard: 'reached', targets: ['done'] },
      { event: 'round', actions: ['add', 'greet', '(inline)'], targets: [] },
    ],
  });
});
