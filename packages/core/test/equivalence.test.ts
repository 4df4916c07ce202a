import {
  type Board,
  type Ledger,
  type Node,
  type Protocol,
  type RunOptions,
  run,
} from '@roundtable/core';
import { graphFromArcs, graphFromEdges } from '@roundtable/metrics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { runNaively } from './naive-clique.js';
import { exchange, failureOf, one, pair, ping, recovering, scripted } from './scripted.js';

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
  return (node: Node, disk: number[]) => {
    const memory = digest(
      memories.get(node) ?? node.rank,
      ...disk,
      node.round,
      Math.floor(node.random() * 1000),
      ...node.read(history),
      ...node.mail(one).from,
      ...node.mail(one).value,
      ...[...node.mail(pair)].flatMap(Object.values),
    );
    memories.set(node, memory);
    disk.push(memory);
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
      const protocol = recovering(randomTurns(moves), [history]);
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

const N = 7;
const rank = fc.nat(N - 1);
const rounds = fc
  .tuple(fc.integer({ min: 1, max: 6 }), fc.nat(4))
  .map(([first, more]): [number, number] => [first, first + more]);
const few = { maxLength: 2, selector: ({ node }: { node: number }) => node };
const crashes = fc.uniqueArray(
  fc.record({ node: rank, round: fc.integer({ min: 1, max: 6 }), reaches: fc.uniqueArray(rank) }),
  few,
);
const partitions = fc.array(
  fc.record({
    groups: fc.uniqueArray(rank).map((ranks) => [ranks.slice(0, 2), ranks.slice(2)]),
    rounds,
  }),
  { maxLength: 1 },
);
const loss = fc.constantFrom(0, 0, 0.3);

async function expectEverywhere(
  protocol: Protocol<void>,
  options: RunOptions<void>,
  expected: object,
) {
  const single = await run(protocol, { ...options, trace: true });
  expect({ ...single, trace: undefined }).toEqual(expected);
  for (const settings of [{ transport: 'memory:?hosts=3' }, { audit: true }]) {
    const other = await run(protocol, { ...options, trace: true, ...settings });
    expect(JSON.stringify(other)).toBe(JSON.stringify(single));
  }
  return single;
}

test.runIf(isThorough)('under any adversary, they still do what a naive clique does', async () => {
  const seen = { lost: 0, crashed: 0 };
  const plots = fc.record({
    moves: fc.array(fc.constantFrom(...MOVES), { minLength: 3, maxLength: 12 }),
    seed: fc.nat(),
    faults: fc.record({
      loss,
      crashes,
      partitions,
      cuts: fc.array(
        fc.record({ link: fc.constantFrom<[number, number]>([0, 1], [5, 2], [6, 1]), rounds }),
        { maxLength: 2 },
      ),
    }),
    traitors: fc.uniqueArray(fc.record({ node: rank, equivocates: fc.boolean() }), few),
  });
  await fc.assert(
    fc.asyncProperty(plots, async ({ moves, seed, faults, traitors }) => {
      const lies = () => randomTurns(['scatter', 'shout', 'nap']);
      const protocol = recovering(lies(), [history]);
      const adversary = { ...faults, byzantine: traitors.map((each) => ({ ...each, protocol })) };
      const options = { n: N, seed, adversary };
      const expected = runNaively(randomTurns(moves), [history], { ...options, lie: lies() });
      const result = await expectEverywhere(
        recovering(randomTurns(moves), [history]),
        options,
        expected,
      );
      seen.lost += result.lost ?? 0;
      seen.crashed += result.crashed?.length ?? 0;
    }),
    { seed: 2, numRuns: 60 },
  );
  expect(seen.lost).toBeGreaterThan(500);
  expect(seen.crashed).toBeGreaterThan(20);
});

const often = <Value>(arbitrary: fc.Arbitrary<Value>) =>
  fc.option(arbitrary, { nil: undefined, freq: 2 });
const faultyLink = {
  link: fc.constantFrom<[number, number]>([0, 1], [1, 0], [5, 2], [6, 1]),
  oneWay: fc.boolean(),
  rounds,
};
/** Up to two nodes that crash, restart, and may do both again. */
const lives = fc
  .uniqueArray(
    fc.record({ node: rank, rounds, again: fc.nat(3), reaches: fc.uniqueArray(rank) }),
    few,
  )
  .map((nodes) =>
    nodes.flatMap(({ node, rounds: [round, last], again, reaches }) => [
      { node, round, reaches, restarts: last + 1 },
      ...(again < 3
        ? [{ node, round: last + 1 + again, restarts: again ? undefined : last + 3 }]
        : []),
    ]),
  );
const timeAndRecovery = {
  loss,
  partitions,
  delay: often(fc.nat(3)),
  duplicates: often(fc.constant(0.3)),
  stableFrom: often(fc.integer({ min: 1, max: 8 })),
  crashes: lives,
  pauses: fc.array(fc.record({ node: rank, rounds }), { maxLength: 3 }),
};

test('under delays, duplicates, pauses and restarts, they do what a naive clique does', async () => {
  const seen = { late: 0, doubled: 0, restarted: 0 };
  const plots = fc.record({
    moves: fc.array(fc.constantFrom(...MOVES), { minLength: 3, maxLength: 12 }),
    seed: fc.nat(),
    faults: fc.record({
      ...timeAndRecovery,
      cuts: fc.array(fc.record(faultyLink), { maxLength: 2 }),
      delays: fc.array(fc.record({ ...faultyLink, by: fc.nat(3) }), { maxLength: 2 }),
    }),
    traitors: fc.uniqueArray(fc.record({ node: rank, equivocates: fc.boolean() }), few),
  });
  await fc.assert(
    fc.asyncProperty(plots, async ({ moves, seed, faults, traitors }) => {
      const lie = randomTurns(['scatter', 'shout', 'nap']);
      const protocol = recovering(lie, [history]);
      const adversary = { ...faults, byzantine: traitors.map((each) => ({ ...each, protocol })) };
      const options = { n: N, seed, adversary };
      const turn = randomTurns(moves);
      const expected = runNaively(turn, [history], { ...options, lie });
      const result = await expectEverywhere(recovering(turn, [history]), options, expected);
      seen.late += result.late ?? 0;
      seen.doubled += result.doubled ?? 0;
      seen.restarted += result.restarted?.length ?? 0;
    }),
    { seed: 4, numRuns: isThorough ? 100 : 30 },
  );
  expect(Math.min(seen.late, seen.doubled)).toBeGreaterThan(100);
  expect(seen.restarted).toBeGreaterThan(10);
});

test('on a network, they do what naive nodes with the same links do', async () => {
  const neighbourly = () => {
    const memories = new WeakMap<Node, number>();
    return (node: Node) => {
      const mail = [...node.mail(one)].flatMap(Object.values);
      const memory = digest(memories.get(node) ?? node.rank, ...node.neighbours, ...mail);
      memories.set(node, memory);
      if (memory % 3 === 0) node.sendAll(one, { value: memory });
      else if (memory % 3 === 1)
        node.send(node.neighbours.at(-1) ?? node.rank, one, { value: memory });
      else node.sleep(everyThird);
      if (node.round >= LAST_ROUND) return memory;
    };
  };
  const plots = fc.record({
    edges: fc.array(fc.tuple(rank, rank), { minLength: 4, maxLength: 15 }),
    isDirected: fc.boolean(),
    adversary: fc.oneof(
      fc.constant(undefined),
      fc.record({ loss, crashes, partitions }),
      fc.record(timeAndRecovery),
    ),
  });
  await fc.assert(
    fc.asyncProperty(plots, async ({ edges, isDirected, adversary }) => {
      const isLinked = (u: number, v: number) =>
        edges.some(([a, b]) => (a === u && b === v) || (!isDirected && a === v && b === u));
      const expected = runNaively(neighbourly(), [], { n: N, seed: 1, isLinked, adversary });
      const network = (isDirected ? graphFromArcs : graphFromEdges)(N, edges);
      await expectEverywhere(scripted(neighbourly()), { network, adversary }, expected);
    }),
    { seed: 3, numRuns: 60 },
  );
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
