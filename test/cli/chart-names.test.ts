import { type ChartState, chartOf } from '@roundtable/core';
import { relaxation } from '@roundtable/protocols';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

const guardsOf = ({ transitions, states }: ChartState): string[] => [
  ...transitions.flatMap(({ guard }) => guard ?? []),
  ...states.flatMap(guardsOf),
];

test.runIf(isThorough)(
  "a report calls guards by their names in the source, not by the bundle's",
  async ({ desk }) => {
    desk.write('places.csv', await desk.output('generate uniform --n 30'));
    await desk.output('solve places.csv --refine distributed --report page.html');
    const words = new Set(/<main>.*<\/main>/s.exec(desk.read('page.html'))?.[0].split(/\W+/));
    const guards = guardsOf(chartOf(relaxation)).filter((name) => /^\w+$/.test(name));
    expect(guards).toContain('wantsPlan');
    expect(guards.filter((name) => !words.has(name))).toEqual([]);
  },
);
