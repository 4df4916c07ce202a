import { defineProtocol, type Ledger, run, type Transport } from '@roundtable/core';
import { expect, test, vi } from 'vitest';
import type { AnyActorRef, AnyMachineSnapshot } from 'xstate';
import { chatter, one } from './scripted.js';

test('the hook sees the chosen nodes, each an actor of its own, and one event a round', async () => {
  const logs = new Map<number, string[]>();
  const actors = new Set<unknown>();
  await run(chatter(2), {
    n: 5,
    transport: 'memory:?hosts=2',
    inspect: {
      ranks: [1, 4],
      listener(seen, rank) {
        actors.add(seen.actorRef);
        if (seen.type !== '@xstate.snapshot') return;
        const { value } = seen.snapshot as AnyMachineSnapshot;
        logs.set(rank, [...(logs.get(rank) ?? []), `${seen.event.type} ${value}`]);
      },
    },
  });
  const steps = ['xstate.init working', 'round working', 'round done'];
  expect(Object.fromEntries(logs)).toEqual({ 1: steps, 4: steps });
  expect(actors.size).toBe(2);
});

test('inspection is refused where the nodes run elsewhere', async () => {
  const transport: Transport = { remote: true, open: vi.fn() };
  const inspect = { ranks: [0], listener() {} };
  await expect(run(chatter(1), { n: 1, transport, inspect })).rejects.toThrow(/in this thread/);
  expect(transport.open).not.toHaveBeenCalled();
});

test('a persisted snapshot holds the variables, and no row, board or ledger', async () => {
  const everyone: Ledger<number[]> = { initial: (n) => Array(n).fill(1), update: (same) => same };
  const protocol = defineProtocol({
    name: 'heavy',
    inputs: () => () => Array<number>(500).fill(1),
    ledgers: [everyone],
    context: () => ({ visits: 1 }),
    initial: 'talking',
    states: {
      talking: {
        entry: ({ context: { node } }) => node.broadcast(one, { value: node.random() }),
        on: { round: 'done' },
      },
      done: { type: 'final' },
    },
  });
  const persisted: string[] = [];
  await run(protocol, {
    n: 500,
    inspect: {
      ranks: [7],
      listener({ type, actorRef }) {
        if (type !== '@xstate.snapshot') return;
        persisted.push(JSON.stringify((actorRef as AnyActorRef).getPersistedSnapshot()));
      },
    },
  });
  expect(persisted).toHaveLength(2);
  for (const json of persisted) {
    expect(JSON.parse(json).context).toEqual({ visits: 1, node: {} });
    expect(json.length).toBeLessThan(200);
  }
});

test('no two nodes share their variables, even if `context` returns one object', async () => {
  const variables = { mine: -1 };
  const protocol = defineProtocol({
    name: 'private',
    context: () => variables,
    initial: 'writing',
    states: {
      writing: {
        entry: ({ context }) => Object.assign(context, { mine: context.node.rank }),
        on: { round: 'done' },
      },
      done: { type: 'final' },
    },
    output: ({ context }) => context.mine,
  });
  expect((await run(protocol, { n: 3 })).outputs).toEqual([0, 1, 2]);
});
