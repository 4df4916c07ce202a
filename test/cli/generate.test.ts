import { graphKinds, problemKinds } from '@roundtable/metrics';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

test.runIf(isThorough).for(problemKinds)(
  'a generated %s problem solves',
  async (kind, { desk }) => {
    const stdin = await desk.output(`generate ${kind} --n 30 --seed 3`);
    const { assignments } = await desk.solve('- --refine none', { stdin });
    expect(assignments).toHaveLength(kind === 'two-node' ? 2 : 30);
  },
);

const networks = ['ring', 'path', 'grid-graph', 'tree-graph', 'regular'];

test.for([...graphKinds, ...networks])(
  'a generated %s graph has a ruling set',
  async (kind, { desk }) => {
    const stdin = await desk.output(`generate ${kind} --n 60`);
    expect(await desk.output('ruling-set -', { stdin })).toMatch(/60 vertices.*Checked/s);
  },
);

test('the seed fixes the file, and the options shape it', async ({ desk }) => {
  const args = 'generate uniform --n 5 --dimension 3 --opening-cost 7';
  await desk.output(`${args} --seed 2 --out points.csv`);
  expect(desk.read('points.csv')).toMatch(/^id,x,y,z,demand,cost\n(.*,7\n){5}$/);
  expect(await desk.output(`${args} --seed 2`)).toBe(desk.read('points.csv'));
  expect(await desk.output(`${args} --seed 3`)).not.toBe(desk.read('points.csv'));
  expect(await desk.output(`${args} --costs log-uniform`)).not.toMatch(/,7\n/);
});

test("one-two builds its metric from a user's graph", async ({ desk }) => {
  desk.write('path.txt', 'a b\nb c\n');
  expect(await desk.output('generate one-two --graph path.txt --opening-cost 4')).toBe(
    'id,demand,cost,a,b,c\na,1,4,0,1,2\nb,1,4,1,0,1\nc,1,4,2,1,0\n',
  );
});

test.for([
  ['blob --n 5', 'uniform, clustered'],
  ['uniform', '--n 1000'],
  ['uniform --n 1e9', 'points'],
  ['uniform --n 5 --degree 3', '--degree is for gnp'],
  ['gnp --n 5 --opening-cost 3', 'not for gnp'],
])('generate %s is refused', async ([args, reason], { desk }) => {
  expect(await desk.refusal(`generate ${args}`)).toContain(reason);
});
