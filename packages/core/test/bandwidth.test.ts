import { defineProtocol, message, type Node, run } from '@roundtable/core';
import { describe, expect, test } from 'vitest';
import { exchange, failureOf, one, ping } from './scripted.js';

const four = message('four', ['a', 'b', 'c', 'd']);
const five = message('five', ['a', 'b', 'c', 'd', 'e']);
const words = { a: 1, b: 2, c: 3, d: 4, e: 5 };

type Send = (node: Node) => void;

/** Node 2 makes these calls in round 2. */
const sending = (...calls: Send[]) =>
  defineProtocol({
    name: 'sending',
    initial: 'waiting',
    states: {
      waiting: { on: { round: 'talking' } },
      talking: {
        entry: ({ context: { node } }) => {
          for (const call of node.rank === 2 ? calls : []) call(node);
        },
        on: { round: 'done' },
      },
      done: { type: 'final' },
    },
  });

const toAll: Send = (node) => node.broadcast(ping);
const to = (rank: number) => (node: Node) => node.send(rank, one, { value: 1 });
const hushed: Send = (node) => {
  try {
    node.send(0, ping);
  } catch {}
};

describe.each(['memory:', 'memory:?hosts=3'])('on %s', (transport) => {
  test.each<[string, Send[], string]>([
    ['two messages on a link', [to(0), to(1), to(0)], 'a second message (one) on link 2→0'],
    ['two broadcasts', [toAll, toAll], 'a second message (ping) on link 2→3'],
    ['mail after a broadcast', [toAll, to(1)], 'a second message (one) on link 2→1'],
    ['a broadcast after mail', [to(1), toAll], 'a second message (ping) on link 2→1'],
    ['two messages to oneself', [to(2), to(2)], 'a second message (one) on link 2→2'],
    ['a breach inside try', [to(0), hushed], 'a second message (ping) on link 2→0'],
    ['wide mail', [(node) => node.send(0, five, words)], '5 words (five) on link 2→0'],
    ['a wide broadcast', [(node) => node.broadcast(five, words)], '5 words (five) on link 2→3'],
  ])('stops %s', async (_, calls, reason) => {
    const error = await failureOf(run(sending(...calls), { n: 4, transport }));
    expect(error).toMatchObject({ code: 'bandwidth', node: 2, round: 2, state: 'talking' });
    expect(error.message).toContain(`Node 2, in state talking in round 2, put ${reason}`);
  });

  test.each<[string, Send[], number, number]>([
    ['a message on every link', [to(0), to(1), to(3)], 3, 3],
    ['a broadcast of four words', [(node) => node.broadcast(four, words)], 3, 12],
    ['a message to oneself before a broadcast', [to(2), toAll], 3, 0],
    ['a message to oneself after a broadcast', [toAll, to(2)], 3, 0],
  ])('allows %s', async (_, calls, messages, words) => {
    expect(await run(sending(...calls), { n: 4, transport })).toMatchObject({ messages, words });
  });
});

test('the bandwidth is a setting of the run', async () => {
  const wide = sending((node) => node.broadcast(five, words));
  expect((await run(wide, { n: 4, bandwidth: 5 })).words).toBe(15);
  const usual = sending((node) => node.broadcast(four, words));
  expect((await failureOf(run(usual, { n: 4, bandwidth: 3 }))).message).toMatch(/carries 3/);
});

test('the rule covers a whole step, however many states it passes through', async () => {
  const protocol = defineProtocol({
    name: 'hurried',
    initial: 'first',
    states: {
      first: { entry: ({ context: { node } }) => toAll(node), always: 'second' },
      second: { entry: ({ context: { node } }) => toAll(node), type: 'final' },
    },
  });
  expect(await failureOf(run(protocol, { n: 2 }))).toMatchObject({
    code: 'bandwidth',
    state: 'second',
  });
});

test('without a limit, a link carries any number of messages', async () => {
  const options = { n: 4, bandwidth: Infinity, trace: true };
  const chatty = exchange(
    (node) => {
      if (node.rank % 2) node.sendAll(ping);
      for (const value of [1, 2]) {
        node.send(0, one, { value });
        node.broadcast(one, { value });
      }
      node.sendAll(ping);
    },
    (node) => `${node.mail(one).value} ${node.heard(one).from} ${node.mail(ping).from}`,
  );
  const result = await run(chatty, options);
  expect(result.outputs[0]).toBe('1,2,1,2,1,2,1,2 0,0,1,1,2,2,3,3 1,1,2,3,3');
  expect(result.messages).toBe(6 + 24 + 18);
  expect(await run(chatty, { ...options, transport: 'memory:?hosts=4' })).toEqual(result);
});
