import type { ChartState } from '@roundtable/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { boxesIn, transitionsIn } from '../src/data/statechart.js';
import { type Placed, place } from '../src/data/statechart-layout.js';

/** State i lies in the earlier one that `parents[i]` picks, or in the root. */
function chartOf(parents: number[], arrows: [number, number][]): ChartState {
  const paths = [''];
  for (const [at, parent] of parents.entries()) {
    paths.push([paths[parent % (at + 1)], `s${at}`].filter(Boolean).join('.'));
  }
  const stateOf = (index: number): ChartState => ({
    key: `s${index - 1}`,
    path: paths[index],
    type: 'compound',
    entry: [],
    exit: [],
    transitions: arrows
      .filter(([from]) => from % paths.length === index)
      .map(([, to]) => ({
        event: 'round',
        targets: [paths[1 + (to % parents.length)]],
        actions: [],
      })),
    states: parents.flatMap((parent, at) => (parent % (at + 1) === index ? stateOf(at + 1) : [])),
  });
  return stateOf(0);
}

function expectTidy({ width, height, inside, routes }: Placed): void {
  for (const [at, box] of inside.entries()) {
    expect(
      Math.min(box.x, box.y, width - box.x - box.width, height - box.y - box.height),
    ).toBeGreaterThanOrEqual(0);
    for (const other of inside.slice(0, at)) {
      const across = Math.max(other.x - box.x - box.width, box.x - other.x - other.width);
      const down = Math.max(other.y - box.y - box.height, box.y - other.y - other.height);
      expect(Math.max(across, down)).toBeGreaterThanOrEqual(0);
    }
    expectTidy(box);
  }
  for (const { arrow, points } of routes) {
    const target = inside.find(({ state }) => state === arrow.to) as Placed;
    const { x, y } = points[points.length - 1];
    const outside = Math.max(
      target.x - x,
      x - target.x - target.width,
      target.y - y,
      y - target.y - target.height,
    );
    expect(outside).toBeCloseTo(0);
  }
}

const routesIn = ({ routes, inside }: Placed): number =>
  inside.reduce((sum, box) => sum + routesIn(box), routes.length);

it.runIf(isThorough)(
  'places any chart with boxes apart and nested, and every arrow on its target',
  () => {
    const parents = fc.array(fc.oneof(fc.constant(0), fc.nat()), { minLength: 1, maxLength: 14 });
    const pairs = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 40, size: 'max' });
    const property = fc.property(parents, pairs, fc.constantFrom(0, 90), (tree, links, label) => {
      const chart = chartOf(tree, links);
      expect(boxesIn(chart)).toHaveLength(tree.length);
      const { arrows } = transitionsIn(chart);
      const whole = place(chart, arrows, {
        ofState: () => ({ width: 120, height: 30 }),
        ofLabel: () => ({ width: label, height: label / 6 }),
      });
      expectTidy(whole);
      expect(routesIn(whole)).toBe(arrows.length);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  },
);
