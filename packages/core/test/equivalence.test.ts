import { type Board, type Ledger, type Node, run } from '@roundtable/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runNaively } from './naive-clique.js';
import { exchange, failureOf, one, pair, ping, scripted } from './scripted.js';

const MOVES = ['rest', 'shout', 'ping', 'write', 'scatter', 'nap', 'listen', 'stop'] as const;
type Move = (typeof MOVES)[number];
const LAST_ROUND = 9;

/** Sensitive to every number and to their order. */
const digest = (...numbers: number[]) =>
  numbers.reduce((hash, number) => (Math.imul(hash, 31) + number + 1) >>> 0, 7);

const gossip = (board: Board) =>
  digest(...board.heard(ping).from, ...[...board.heard(pair)].flatMap(Object.values));
const history: Ledger<number[]> = {
  initial: (n) => [n],
  update(entries, board) {
    entries.push(board.common(gossip));
    return entries;
  },
};
const everyThird = (board: Board) => board.round % 3 === 0;
const pinged = (board: Board) => board.heard(ping).count > 0 || board.round >= LAST_ROUND;

/** What a node does depends on all it has seen, so that one wrong delivery changes the result. */
function randomTurns(moves: readonly Move[]) {
  const memories = new WeakMap<Node, number>();
  return (node: Node) => {
    const memory = digest(
      memories.get(node) ?? node.rank,
      node.round,
      Math.floor(node.random() * 1000),
      ...node.read(history),
      ...node.mail(one).from,
      ...node.mail(one).value,
      ...[...node.mail(pair)].flatMap(Object.values),
    );
    memories.set(node, memory);
    const move = moves[(memory >>> 4) % moves.length];
    if (move === 'shout') node.broadcast(pair, { a: memory, b: node.rank });
    if (move === 'ping') node.broadcast(ping);
    if (move === 'write') node.send(memory % node.n, one, { value: memory });
    for (let to = node.n - 1; move === 'scatter' && to >= 0; to--) {
      if (node.random() < 0.5) node.send(to, pair, { a: to, b: memory });
    }
    if (move === 'nap') node.sleep(everyThird);
    if (move === 'listen') node.sleep(pinged);
    if (move === 'stop' || node.round >= LAST_ROUND) return { memory, seen: node.read(history) };
  };
}

test('one host, several hosts and an audit all do what a naive clique does', async () => {
  let sleptThrough = 0;
  const programs = fc.record({
    moves: fc.array(fc.constantFrom(...MOVES), { minLength: 1, maxLength: 12 }),
    n: fc.integer({ min: 1, max: 24 }),
    hosts: fc.integer({ min: 2, max: 6 }),
    seed: fc.nat(),
  });
  await fc.assert(
    fc.asyncProperty(programs, async ({ moves, n, hosts, seed }) => {
      const protocol = scripted(randomTurns(moves), [history]);
      const options = { n, seed, trace: true };
      const single = await run(protocol, {
        ...options,
        onRound: ({ awake, active }) => (sleptThrough += Math.max(0, active - awake)),
      });
      const { trace: _, ...result } = single;
      expect(result).toEqual(runNaively(randomTurns(moves), [history], options));
      for (const settings of [
        { transport: 'memory:?hosts=3' },
        { audit: true },
        { audit: true, transport: `memory:?hosts=${hosts}` },
      ]) {
        const other = await run(protocol, { ...options, ...settings });
        expect(JSON.stringify(other)).toBe(JSON.stringify(single));
      }
    }),
    { seed: 1, numRuns: 80 },
  );
  expect(sleptThrough).toBeGreaterThan(100);
});

describe('an audit exposes a protocol that', () => {
  async function withAndWithout(answer: (node: Node) => number) {
    const protocol = exchange((node) => node.broadcast(one, { value: 1 }), answer);
    const runs = [false, true].map((audit) => run(protocol, { n: 3, audit }));
    return (await Promise.all(runs)).map(({ outputs }) => outputs.join(' '));
  }

  test('passes notes through a common value', async () => {
    const noticeboard = () => ({ visitors: 0 });
    const count = (node: Node) => ++node.common(noticeboard).visitors;
    expect(await withAndWithout(count)).toEqual(['1 2 3', '1 1 1']);
  });

  test('writes to the broadcasts that it heard', async () => {
    const scribble = (node: Node) => (node.heard(one).value as Float64Array)[0]++;
    expect(await withAndWithout(scribble)).toEqual(['1 2 3', '1 1 1']);
  });

  test("passes off one node's secret as common knowledge", async () => {
    let secret = -1;
    const leak = () => secret;
    const tell = (node: Node) => {
      secret = node.rank;
      return node.common(leak);
    };
    expect(await withAndWithout(tell)).toEqual(['0 0 0', '0 1 2']);
  });
});

test("a node cannot act in another's name or read its mail", async () => {
  for (const misuse of [(other: Node) => other.broadcast(ping), (other: Node) => other.mail(one)]) {
    let first: Node | undefined;
    const protocol = scripted((node) => {
      first ??= node;
      return misuse(first) ?? true;
    });
    const error = await failureOf(run(protocol, { n: 2 }));
    expect(error.message).toMatch(/^Node 1,.*Node 0 acted outside its turn/);
  }
});

test("the buffer behind a node's mail holds nobody else's", async () => {
  const protocol = exchange(
    (node) => node.send((node.rank + 1) % node.n, one, { value: node.rank }),
    (node) => [...new Float64Array(node.mail(one).value.buffer)],
  );
  expect((await run(protocol, { n: 3 })).outputs).toEqual([[2], [0], [1]]);
});
