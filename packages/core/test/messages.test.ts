import { defineProtocol, message, type Node, run } from '@roundtable/core';
import { describe, expect, test } from 'vitest';
import { exchange, failureOf, one, pair, ping, scripted } from './scripted.js';

describe.each(['memory:', 'memory:?hosts=3'])('on %s', (transport) => {
  test('a broadcast reaches everyone, its sender too, in order of sender', async () => {
    const protocol = exchange(
      (node) => node.rank % 2 || node.broadcast(pair, { a: node.rank, b: 0.5 }),
      (node) => [...node.heard(pair)],
    );
    const { outputs, ...counts } = await run(protocol, { n: 5, transport });
    expect(outputs).toEqual(Array(5).fill([0, 2, 4].map((from) => ({ from, a: from, b: 0.5 }))));
    expect(counts).toEqual({ rounds: 1, messages: 3 * 4, words: 3 * 4 * 2 });
  });

  test('mail reaches its recipient alone, and a message to oneself is not counted', async () => {
    const protocol = exchange(
      (node) => node.send(3, one, { value: 10 * node.rank }),
      (node) => ({ mail: [...node.mail(one).value], heard: node.heard(one).count }),
    );
    const { outputs, ...counts } = await run(protocol, { n: 5, transport });
    expect(outputs.map((output) => output?.mail)).toEqual([[], [], [], [0, 10, 20, 30, 40], []]);
    expect(outputs.map((output) => output?.heard)).toEqual([0, 0, 0, 0, 0]);
    expect(counts).toEqual({ rounds: 1, messages: 4, words: 4 });
  });

  test('a message is there in the next round, and neither before nor after', async () => {
    const seen: number[][] = [];
    const protocol = scripted((node) => {
      if (node.round === 2 && node.rank === 0) node.broadcast(ping);
      if (node.round === 2 && node.rank === 1) node.send(2, ping);
      if (node.rank === 2) seen.push([node.heard(ping).count, node.mail(ping).count]);
      return node.round === 4 || undefined;
    });
    const result = await run(protocol, { n: 3, transport });
    expect(seen.map((counts) => counts.join(''))).toEqual(['00', '00', '11', '00']);
    expect(result).toMatchObject({ rounds: 3, messages: 3, words: 0 });
  });

  test('a word arrives bit for bit', async () => {
    const words = [-0, NaN, Infinity, 2 ** 53 - 1, Number.MIN_VALUE, 0.1 + 0.2];
    const protocol = exchange(
      (node) => node.broadcast(one, { value: words[node.rank] }),
      (node) => [...node.heard(one).value],
    );
    expect((await run(protocol, { n: 6, transport })).outputs[5]).toEqual(words);
  });

  test('each node gets its own input, and answers with any plain data', async () => {
    const protocol = defineProtocol({
      name: 'echo',
      size: (words: string[]) => words.length,
      inputs: (words) => (rank) => words[rank],
      initial: 'done',
      states: { done: { type: 'final' } },
      output: ({ context: { node } }) => new Map([[node.input, Int32Array.of(node.rank, node.n)]]),
    });
    expect(await run(protocol, { instance: ['a', 'b'], transport })).toEqual({
      outputs: [new Map([['a', Int32Array.of(0, 2)]]), new Map([['b', Int32Array.of(1, 2)]])],
      rounds: 0,
      messages: 0,
      words: 0,
    });
  });
});

test('a last step that sends is a round, though nobody is left to listen', async () => {
  const protocol = scripted((node) => node.broadcast(one, { value: 1 }) ?? true);
  expect(await run(protocol, { n: 3 })).toMatchObject({ rounds: 1, messages: 6, words: 6 });
});

test('a lone node has no links, and still hears itself', async () => {
  const protocol = exchange(
    (node) => node.broadcast(ping),
    (node) => node.heard(ping).count,
  );
  expect(await run(protocol, { n: 1 })).toEqual({ outputs: [1], rounds: 1, messages: 0, words: 0 });
});

test("a node's random stream depends on the seed and its rank alone", async () => {
  const draw = scripted((node) => [node.random(), node.random()]);
  const drawn = async (n: number, seed: number | string, transport = 'memory:') =>
    (await run(draw, { n, seed, transport })).outputs.flat();
  const numbers = await drawn(4, 7);
  expect((await drawn(9, 7, 'memory:?hosts=4')).slice(0, 8)).toEqual(numbers);
  expect(new Set([...numbers, ...(await drawn(4, 8)), ...(await drawn(4, 'x'))]).size).toBe(24);
});

test.each([
  ['two words', [], /cannot name/],
  ['edge', ['u,v'], /cannot name/],
  ['edge', ['u', 'u'], /"u" of message edge is taken/],
  ['edge', ['from'], /"from" of message edge is taken/],
])('refuses to declare the message %s %j', (name, fields, reason) => {
  expect(() => message(name, fields)).toThrow(reason);
});

test.each<[string, (node: Node) => void, RegExp]>([
  ['a rank past the end', (node) => node.send(3, ping), /no node 3: ranks run from 0 to 2/],
  ['a fractional rank', (node) => node.send(0.5, ping), /no node 0.5/],
  ['text', (node) => node.broadcast(one, JSON.parse('{"value":"1"}')), /value of message one/],
  ['a missing field', (node) => node.broadcast(pair, JSON.parse('{"a":1}')), /b of message pair/],
])('sending with %s fails the run', async (_, send, reason) => {
  const error = await failureOf(run(scripted(send), { n: 3 }));
  expect(error).toMatchObject({ code: 'node', node: 0, round: 1 });
  expect(error.message).toMatch(reason);
});
