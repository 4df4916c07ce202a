import { type Context, run } from '@roundtable/core';
import { expect } from 'vitest';
import { type LocalSearchInstance, localSearch } from '../../src/index.js';
import { plan } from '../../src/refinement/plan.js';
import { distanceTo, openOf } from './brute-force.js';
import type { Case } from './cases.js';
import { ranksOf } from './graphs.js';

export interface Search {
  open: number[];
  rounds: number;
  /** The open sites as each pass began, and at the end. */
  history: number[][];
}

/** Runs the local search, and requires every client to end at its nearest open site. */
export async function search(
  problem: Case,
  start: Pick<LocalSearchInstance, 'open' | 'kept' | 'sitesWanted'>,
): Promise<Search> {
  const history: number[][] = [];
  const { outputs, rounds } = await run(localSearch, {
    instance: { ...problem.instance, ...start },
    inspect: {
      ranks: [0],
      listener(event) {
        if (event.type !== '@xstate.snapshot') return;
        const { value, context } = event.snapshot as unknown as {
          value: { pass?: string };
          context: Context;
        };
        if (value.pass !== 'reporting') return;
        history.push(ranksOf(Array.from(context.node.read(plan).open, (mark) => mark === 0)));
      },
    },
  });
  const open = openOf(outputs);
  for (const [client, row] of problem.reach.entries()) {
    const distance = distanceTo(row, open);
    const site = open.find((i) => row[i] === distance);
    expect(outputs[problem.firstClient + client]).toMatchObject({ site, distance });
    expect(distance).toBeLessThan(Infinity);
  }
  return { open, rounds, history: [...history, open] };
}
