import {
  type Board,
  defineProtocol,
  type Ledger,
  type Node,
  type Protocol,
  run,
  type Transport,
} from '@roundtable/core';
import { Mailbox, type Port, runHost, splitRanks } from '@roundtable/core/transport';
import { describe, expect, test, vi } from 'vitest';
import { exchange, failureOf, one, ping, scripted } from './scripted.js';

const sendRank = (node: Node) => node.broadcast(one, { value: node.rank });
const total = (board: Board) => board.heard(one).value.reduce((sum, value) => sum + value, 0);

/** How many copies of common knowledge each way of running twelve nodes keeps. */
const copies = [
  ['once on one host', {}, 1],
  ['once on each of three hosts', { transport: 'memory:?hosts=3' }, 3],
  ['in every node in an audit', { audit: true }, 12],
] as const;

describe.each(copies)('%s', (_, settings, times) => {
  test('a broadcast is stored', async () => {
    const columns = new Set<unknown>();
    const protocol = exchange(sendRank, (node) => columns.add(node.heard(one).value).size);
    expect((await run(protocol, { n: 12, ...settings })).messages).toBe(12 * 11);
    expect(columns.size).toBe(times);
  });

  test('common knowledge is computed, each round afresh', async () => {
    const compute = vi.fn(total);
    const protocol = scripted((node) => {
      const sum = node.common(compute) + node.common(compute);
      return node.round === 2 ? sum : void sendRank(node);
    });
    expect((await run(protocol, { n: 12, ...settings })).outputs).toEqual(Array(12).fill(132));
    expect(compute).toHaveBeenCalledTimes(2 * times);
  });

  test('a ledger is updated after every round, read or not', async () => {
    const sum = { initial: () => 0, update: vi.fn((was: number, b: Board) => was + total(b)) };
    const protocol = scripted(
      (node) => (node.round > 3 ? node.read(sum) : void sendRank(node)),
      [sum],
    );
    expect((await run(protocol, { n: 12, ...settings })).outputs).toEqual(Array(12).fill(3 * 66));
    expect(sum.update).toHaveBeenCalledTimes(3 * times);
  });

  test("the sleepers' condition is tested", async () => {
    const until = vi.fn((board: Board) => board.round === 5);
    const protocol = scripted((node) => (node.round > 1 ? node.round : void node.sleep(until)));
    expect((await run(protocol, { n: 12, ...settings })).outputs).toEqual(Array(12).fill(5));
    expect(until).toHaveBeenCalledTimes(4 * times);
  });
});

/** The sizes of the frames that four hosts hand to their ports for one another. */
async function framesBetweenHosts(
  protocol: Protocol<void>,
  canMulticast: boolean,
): Promise<number[]> {
  const hosts = 4;
  const sizes: number[] = [];
  const transport: Transport = {
    async open(job, { n }) {
      const boundaries = splitRanks(n, hosts);
      const mailboxes = boundaries.map(() => new Mailbox());
      const ports = mailboxes.map(({ frames }, party): Port => {
        const multicast = (to: readonly number[], frame: Uint8Array): void => {
          if (party < hosts && to[0] < hosts) sizes.push(frame.length);
          // As a port to another thread does, this takes the buffer away from the sender.
          const moved = structuredClone(frame, { transfer: [frame.buffer as ArrayBuffer] });
          for (const host of to) mailboxes[host].put(moved);
        };
        return {
          frames,
          send: (to, frame) => multicast([to], frame),
          ...(canMulticast && { multicast }),
        };
      });
      const running = ports
        .slice(0, hosts)
        .map((port, index) => runHost(job, { index, boundaries }, port));
      async function close() {
        for (const mailbox of mailboxes) mailbox.close();
        await Promise.all(running);
      }
      return { boundaries, port: ports[hosts], close };
    },
  };
  expect(await run(protocol, { n: 1000, transport })).toEqual(await run(protocol, { n: 1000 }));
  return sizes;
}

test.for([
  ['once, where a port can multicast', true, 4],
  ['once to each other host, where it cannot', false, 12],
] as const)("a host's broadcasts are sent %s", async ([, canMulticast, count]) => {
  const sizes = await framesBetweenHosts(exchange(sendRank, total), canMulticast);
  expect(sizes).toHaveLength(count);
  expect(Math.max(...sizes)).toBeLessThan(8 * 250);
});

test('a host with nothing to say to another sends it nothing', async () => {
  const protocol = scripted((node) => {
    if (node.round === 2 && node.rank === 0) node.send(999, ping);
    return node.round === 3 ? node.mail(ping).count : undefined;
  });
  expect(await framesBetweenHosts(protocol, true)).toHaveLength(1);
});

test('a sleeper gets no event until mail comes, whatever is broadcast', async () => {
  const protocol = scripted((node) => {
    if (node.rank > 0) return node.round > 1 ? node.round : void node.sleep();
    if (node.round <= 3) return void node.broadcast(ping);
    node.send(node.round - 3, ping);
    return node.round === 5 ? node.round : undefined;
  });
  const events: [rank: number, round: number][] = [];
  const awake: number[] = [];
  const { outputs } = await run(protocol, {
    n: 3,
    onRound: (summary) => awake.push(summary.awake),
    inspect: {
      ranks: [1, 2],
      listener(seen, rank) {
        if (seen.type === '@xstate.event' && seen.event.type === 'round') {
          events.push([rank, seen.event.round]);
        }
      },
    },
  });
  expect(outputs).toEqual([5, 5, 6]);
  expect(events.map((event) => event.join('@'))).toEqual(['1@5', '2@6']);
  expect(awake).toEqual([3, 1, 1, 1, 2]);
});

test("inputs are prepared once per host, and a node's row is read only if it asks", async () => {
  const distance = vi.fn((from: number, to: number) => Math.abs(from - to));
  const inputs = vi.fn(() => (rank: number) => (to: number) => distance(rank, to));
  const protocol = defineProtocol({
    name: 'rows',
    inputs,
    initial: 'done',
    states: { done: { type: 'final' } },
    output: ({ context: { node } }) => node.input(0),
  });
  const { outputs } = await run(protocol, { n: 4, transport: 'memory:?hosts=2' });
  expect(outputs).toEqual([0, 1, 2, 3]);
  expect(inputs).toHaveBeenCalledTimes(2);
  expect(distance).toHaveBeenCalledTimes(4);
});

test('a ledger may read one that is listed after it, but not one that is not listed', async () => {
  const rounds: Ledger<number> = { initial: () => 0, update: (count) => count + 1 };
  const doubled: Ledger<number> = { initial: () => 0, update: (_, b) => 2 * b.read(rounds) };
  const turn = (node: Node) => (node.round === 4 ? node.read(doubled) : undefined);
  expect((await run(scripted(turn, [doubled, rounds]), { n: 1 })).outputs).toEqual([6]);
  const error = await failureOf(run(scripted(turn, [doubled]), { n: 1 }));
  expect(error.message).toMatch(/round 2, failed on common knowledge.*does not list/);
});
