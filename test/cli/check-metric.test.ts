import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { LINE } from './inputs.js';

const DETOUR = 'id,a,b,c\na,0,1,2.1\nb,1,0,1\nc,2.1,1,0\n';
const ROUNDED =
  'NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n' +
  '1 0 0\n2 1.4 0\n3 2.8 0\nEOF\n';

test.for([
  ['points', LINE, 0, 'A metric: euclidean'],
  ['a matrix', 'id,a,b\na,0,3\nb,3,0\n', 0, 'hold for 2 places'],
  ['trips', 'from,to,distance\na,b,3\nb,a,3\n', 0, 'hold for 2 places'],
  ['one-way trips', 'from,to,distance\na,b,3\nb,a,4\n', 1, '"a" to "b" is 3, but "b" to "a" is 4'],
  ['a detour', DETOUR, 1, '"a" to "c" is 2.1, but "a" to "b" is 1 and "b" to "c" is 1'],
  ['a diagonal', 'id,a,b\na,1,3\nb,3,0\n', 1, '"a" to "a" is 1, and must be 0'],
  ['rounded points', ROUNDED, 1, '"1" to "3" is 3'],
] as const)('check-metric judges %s', async ([, stdin, exitCode, finding], { desk }) => {
  const { code, stdout } = await desk.run('check-metric -', { stdin });
  expect(stdout).toContain(finding);
  expect(code).toBe(exitCode);
});

test('--json gives the triple, which --tolerance can forgive', async ({ desk }) => {
  desk.write('detour.csv', DETOUR);
  const { stdout } = await desk.run('check-metric detour.csv --json');
  expect(JSON.parse(stdout)).toMatchObject({ rule: 'triangle', places: ['a', 'b', 'c'] });
  expect(await desk.output('check-metric detour.csv --tolerance 0.1')).toMatch(/^A metric/);
});

test('clients that are not the sites cannot be checked', async ({ desk }) => {
  desk.write('wide.csv', 'id,p,q,r\na,1,2,3\nb,3,2,1\n');
  expect(await desk.refusal('check-metric wide.csv')).toContain('one set of places');
});
