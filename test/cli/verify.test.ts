import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';
import { LINE, largestCities } from './inputs.js';

test.runIf(isThorough)(
  'a result is valid under the flags that it was solved with',
  async ({ desk }) => {
    desk.write('cities.csv', largestCities(60));
    const flags = '--open 6 --keep Rome --forbid London --max-distance 1500 --cost-per-distance 2';
    const { cost } = await desk.solve(`cities.csv ${flags} --out result.json`);
    const verdict = JSON.parse(await desk.output(`verify cities.csv result.json ${flags} --json`));
    expect(verdict).toMatchObject({ isValid: true, failures: [], restsOnHighs: false });
    expect(verdict.cost / cost).toBeCloseTo(1, 9);

    const { code, stderr } = await desk.run(`verify cities.csv result.json ${flags} --forbid Rome`);
    expect(code).not.toBe(0);
    expect(stderr).toContain('Rome');
  },
);

test.for([{ cost: 23 }, { open: ['A', 'E'] }, { lowerBound: 25 }])(
  'a result altered to %j exits with 1',
  async (change, { desk }) => {
    desk.write('line.csv', LINE);
    desk.write('result.json', { ...(await desk.solve('line.csv --opening-cost 10')), ...change });
    const { code, stdout, stderr } = await desk.run(
      'verify line.csv result.json --opening-cost 10',
    );
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/^error: result\.json is not a valid result.*\n {2}\S/);
  },
);

test('a result can come through a pipe', async ({ desk }) => {
  desk.write('pmed.txt', '4 3 2\n1 2 1\n2 3 50\n3 4 1\n');
  const stdin = await desk.output('solve pmed.txt --json');
  expect(await desk.output('verify pmed.txt -', { stdin })).toMatch(/^Valid.* costs 2\./);
});

test('a file that is no result is bad input', async ({ desk }) => {
  desk.write('line.csv', LINE);
  expect(await desk.refusal('verify line.csv line.csv --open 1')).toContain('line.csv:');
  expect(await desk.refusal('verify line.csv none.json --open 1')).toContain('no such file');
});
