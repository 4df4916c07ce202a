// Mistakes that would otherwise give a wrong result without a word.
import {
  assign,
  type Board,
  call,
  defineProtocol,
  type Ledger,
  type Node,
  run,
  withFaults,
} from '@roundtable/core';
import { describe, expect, test } from 'vitest';
import { and, raise } from 'xstate';
import { exchange, failureOf, one, ping, scripted } from './scripted.js';

/** As plain JavaScript would define it. */
const withState = (first: object, more: object = {}) =>
  defineProtocol({
    name: 'loose',
    initial: 'first',
    states: { first: { on: { round: 'last' }, ...first }, last: { type: 'final' } },
    ...more,
  } as never);

const later = async () => true;

test.each<[string, object, object, RegExp]>([
  [
    'an async assign',
    { entry: assign(later as never) },
    {},
    /actions in state loose.first .* synchronous/,
  ],
  ['an async guard', { always: { guard: and([later as never]) } }, {}, /synchronous/],
  ['an async output', {}, { output: later }, /output of loose is async/],
  ['a generator', { *entry() {} }, {}, /generator/],
  ['cond', { on: { round: { cond: () => false } } }, {}, /cond.*guard/],
  ['action', { on: { round: { action() {} } } }, {}, /has no "action". It takes target, guard/],
  ['enter', { enter() {} }, {}, /has no "enter". It takes entry/],
  ['a misspelt type', { type: 'finale' }, {}, /type "finale"/],
  ['an unknown action', { entry: 'shout' }, {}, /"shout". Add it to the protocol's "actions"/],
  ['an unknown guard', { always: { guard: { type: 'isUp' } } }, {}, /"isUp".*"guards"/],
  ["a final state's output", { type: 'final', output: 42 }, {}, /Give the protocol one/],
])('a definition with %s is refused', (_, first, more, words) => {
  expect(() => withState(first, more)).toThrow(words);
});

test("an inner final state's output still reaches onDone", async () => {
  const protocol = withState(
    {
      initial: 'inner',
      states: { inner: { type: 'final', output: 42 } },
      onDone: { target: 'last', actions: assign(({ event }) => Object(event)) },
    },
    { output: ({ context }: { context: { output: number } }) => context.output },
  );
  expect((await run(protocol, { n: 1 })).outputs).toEqual([42]);
});

test.each<[string, object, object]>([
  ['async', { entry: later }, {}],
  ['async and named', { exit: 'wait' }, { actions: { wait: later } }],
  ['handing on a promise', { entry: () => later() }, {}],
])('an action that is %s runs, also in a call, and an audit objects', async (_, first, more) => {
  const alone = withState(first, more);
  const called = withState({ entry: call(alone, {}), on: {}, onDone: 'last' });
  for (const protocol of [alone, called]) {
    expect((await run(protocol, { n: 1 })).rounds).toBe(1);
    await expect(run(protocol, { n: 1, audit: true })).rejects.toThrow(/^Node 0.*a promise/);
  }
});

test('a condition that hands on a promise is refused when it runs', async () => {
  const sleeper = scripted((node) => node.sleep(later as never));
  await expect(run(sleeper, { n: 1 })).rejects.toThrow(/synchronous/);
});

test("a final state may repeat the protocol's output", async () => {
  const output = () => 42;
  const protocol = withState({ type: 'final', output }, { output });
  expect((await run(protocol, { n: 1 })).outputs).toEqual([42]);
});

test('withFaults refuses an option that it does not have', async () => {
  await expect(withFaults('memory:', { loss: 0.5 } as never)).rejects.toThrow(/"loss".*adversary/);
});

test.each(['waiting', 'working'])('actions keep their order when %s is first', async (initial) => {
  const protocol = defineProtocol({
    name: 'ordered',
    context: () => ({ changed: 0, copied: 0 }),
    initial,
    states: {
      waiting: { on: { round: 'working' } },
      working: {
        entry: [
          ({ context }) => Object.assign(context, { changed: 7 }),
          assign({ copied: ({ context }) => context.changed }),
          raise({ type: 'round', round: 0 }),
        ],
        on: { round: 'done' },
      },
      done: { type: 'final' },
    },
    output: ({ context }) => [context.changed, context.copied],
  });
  expect((await run(protocol, { n: 1 })).outputs).toEqual([[7, 7]]);
});

describe('an audit', () => {
  const audit = { n: 3, audit: true };
  const speak = (node: Node) => node.broadcast(one, { value: -node.rank });
  const table = (board: Board) => ({ rows: [new Set(board.heard(one).from)] });
  const log: Ledger<number[]> = {
    initial: () => [],
    update(rounds, { round }) {
      rounds.push(round);
      return rounds;
    },
  };

  test.each<[string, (node: Node) => unknown]>([
    ['the one messages that it heard', (node) => node.heard(one).value.sort()],
    ['the common value of table', (node) => node.common(table).rows[0].delete(0)],
    ["a ledger's value", (node) => node.read(log).pop()],
  ])('names the node that changes %s', async (what, meddle) => {
    const byChart = scripted(
      (node) => {
        if (node.round === 1) return void speak(node);
        return node.rank === 1 ? meddle(node) : 0;
      },
      [log],
    );
    const byDuty = scripted(
      (node) => {
        speak(node);
        node.takeDuty((self) => void (self.rank === 1 && meddle(self)));
      },
      [log],
    );
    for (const protocol of [byChart, byDuty]) {
      const error = await failureOf(run(protocol, audit));
      expect(error).toMatchObject({ code: 'node', node: 1, round: 2 });
      expect(error.message).toContain(`changed ${what}, which other nodes share`);
    }
  });

  test('names the node that changes a column that it kept from an earlier round', async () => {
    const protocol = defineProtocol({
      name: 'hoarder',
      context: () => ({ kept: new Float64Array() as Readonly<Float64Array> }),
      initial: 'speaking',
      states: {
        speaking: { entry: ({ context }) => speak(context.node), on: { round: 'keeping' } },
        keeping: {
          entry: assign({ kept: ({ context }) => context.node.heard(one).value }),
          on: { round: 'sorting' },
        },
        sorting: { type: 'final', entry: ({ context }) => context.kept.sort() },
      },
    });
    await expect(run(protocol, audit)).rejects.toThrow(/^Node 0, in state sorting in round 3/);
  });

  test("lets a node change its own input, and not another's", async () => {
    const sorting = (width: number) =>
      defineProtocol({
        name: 'sorting',
        inputs: (all: Int32Array) => (rank) => all.subarray(2 * rank, 2 * rank + width),
        initial: 'done',
        states: { done: { type: 'final' } },
        output: ({ context }) => context.node.input.sort()[0],
      });
    const options = () => ({ ...audit, instance: Int32Array.of(6, 5, 4, 3, 2, 1) });
    expect((await run(sorting(2), options())).outputs).toEqual([5, 3, 1]);
    await expect(run(sorting(3), options())).rejects.toThrow(/^Node 0.*the input of node 1/);
  });

  test.each<[string, (node: Node) => unknown]>([
    ['a step', (node) => node.rank === 0 || Math.random()],
    ['a duty', (node) => node.takeDuty(({ rank }) => void (rank === 0 || Math.random()))],
  ])('names the node that calls Math.random in %s, and puts it back', async (_, turn) => {
    const { random } = Math;
    await expect(run(scripted(turn), audit)).rejects.toThrow(/^Node 1,.*Use node.random/);
    expect(Math.random).toBe(random);
  });

  test.each<[RegExp, (node: Node) => unknown, (node: Node) => unknown]>([
    [/Use node.mail/, (node) => node.sendAll(ping), (node) => node.heard(ping).count],
    [/Use node.mail/, (node) => node.sendAll(one, { value: 1 }), (node) => node.common(table)],
    [/Use node.heard/, (node) => node.broadcast(ping), (node) => node.mail(ping).count],
  ])('says %s to a node that looks in the wrong place', async (words, send, read) => {
    await expect(run(exchange(send, read), audit)).rejects.toThrow(words);
  });

  test('lets a node look in both places', async () => {
    const protocol = exchange(
      (node) => node.sendAll(ping),
      (node) => node.heard(ping).count + node.mail(ping).count,
    );
    expect((await run(protocol, audit)).outputs).toEqual([2, 2, 2]);
  });

  test('tells a misspelt variable from an optional one', async () => {
    const assigning = (name: string) =>
      withState({ entry: assign(() => ({ [name]: 2 })) }, { context: () => ({ depth: 0 }) });
    for (const slip of ['detph', 'deth', 'Depth']) {
      await expect(run(assigning(slip), audit)).rejects.toThrow(`"${slip}". Write "depth"`);
    }
    for (const name of ['depths', 'parent'])
      expect((await run(assigning(name), audit)).rounds).toBe(1);
  });

  test("gives another result if one node's secret passes for common knowledge", async () => {
    let secret = -1;
    const leak = () => secret;
    const protocol = exchange(speak, (node) => {
      secret = node.rank;
      return node.common(leak);
    });
    expect((await run(protocol, { n: 3 })).outputs).toEqual([0, 0, 0]);
    expect((await run(protocol, audit)).outputs).toEqual([0, 1, 2]);
  });
});
