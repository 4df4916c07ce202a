import { expect } from 'vitest';
import { test, withoutTiming } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';
import { asText, LINE, largestCities, randomMatrix } from './inputs.js';

test.runIf(isThorough)(
  'the summary gives the columns, the plan, the gap and every step',
  async ({ desk }) => {
    desk.write('cities.csv', largestCities(80));
    const result = await desk.solve('cities.csv --opening-cost 2e9');
    const { code, stdout, stderr } = await desk.run('solve cities.csv --opening-cost 2e9');
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout).toContain('cities.csv: 80 places (CSV points, great-circle km)');
    expect(stdout).toMatch(/Columns: .*demand "population"/);
    expect(stdout).toContain(`Open ${result.open.length} sites: ${result.open[0]}, `);
    expect(stdout).toContain(`Cost ${Math.round(result.cost).toLocaleString('en')} =`);
    expect(stdout).toMatch(/This plan is optimal|At most [\d.]+% could still be saved/);
    const protocolCost = Math.round(result.protocol.cost).toLocaleString('en');
    expect(stdout).toMatch(new RegExp(`Protocol +${protocolCost} .*\nLocal search `));
    expect(stdout).toContain(`(super-fast) took ${result.protocol.rounds} rounds`);
  },
);

test('--json prints the result alone, here of standard input', async ({ desk }) => {
  expect(await desk.solve('- --opening-cost 10', { stdin: LINE })).toMatchObject({
    format: 1,
    cost: 24,
    openingCost: 20,
    connectionCost: 4,
    status: 'optimal',
    open: ['B', 'E'],
    assignments: expect.arrayContaining([{ client: 'A', site: 'B', distance: 1 }]),
    protocol: { rulingSet: 'super-fast' },
    warnings: [],
  });
});

test.for([
  ['--open 6', 0],
  ['--open 1 --forbid A,B,C,D,E', 306],
  ['--opening-cost 10 --keep A,F', 26],
  ['--opening-cost 10 --keep A --keep F', 26],
  ['--opening-cost 10 --forbid B', 25],
  ['--opening-cost 10 --max-distance 0.5', 60],
  ['--opening-cost 10 --cost-per-distance 2', 28],
  ['--sites sites.csv', 18],
] as const)('%s costs %d', async ([flags, cost], { desk }) => {
  desk.write('line.csv', LINE);
  desk.write('sites.csv', 'id,x,y,cost\nWest,1001,0,5\nEast,1101,0,9\nDear,1050,0,900\n');
  expect((await desk.solve(`line.csv ${flags}`)).cost).toBe(cost);
});

test('reading flags reach the reader', async ({ desk }) => {
  desk.write('trips.txt', 'who|where|km|tons\na|P|1,500|2\na|Q|9|2\nb|P|2,250|4\n');
  const columns = '--client-column who --site-column where --distance-column km --demand-column 4';
  const result = await desk.solve(`trips.txt --open 1 --delimiter | --decimal comma ${columns}`);
  expect(result).toMatchObject({ cost: 12, open: ['P'] });
});

test.runIf(isThorough)('--opening-cost spares a cost column from being read', async ({ desk }) => {
  desk.write('costs.csv', 'id,x,y,cost\na,1000,0,ask\nb,1003,0,-4\n');
  expect(await desk.refusal('solve costs.csv')).toMatch(/line 2/);
  expect((await desk.solve('costs.csv --opening-cost 10')).cost).toBe(13);
});

test.runIf(isThorough)(
  "a pmed file's own number of sites applies unless a flag says otherwise",
  async ({ desk }) => {
    desk.write('pmed.txt', '4 3 2\n1 2 1\n2 3 50\n3 4 1\n');
    expect(await desk.output('solve pmed.txt')).toMatch(/asks for 2 sites.*Open 2 sites/s);
    expect((await desk.solve('pmed.txt --open 3')).open).toHaveLength(3);
    expect((await desk.solve('pmed.txt --opening-cost 1000')).open).toHaveLength(1);
  },
);

test.for(['"Ely, NV",b', 'Ely, NV,b', ' b , Ely, NV'])(
  '--keep %s names an id with a comma',
  async (list, { desk }) => {
    desk.write('towns.csv', 'id,x,y\n"Ely, NV",1000,0\nEly,1001,0\nb,1002,0\n');
    const { open } = await desk.solve(['towns.csv', '--opening-cost', '99', '--keep', list]);
    expect(open).toEqual(['Ely, NV', 'b']);
  },
);

test("the reader's warnings come first, and are shown when the solve fails", async ({ desk }) => {
  desk.write('matrix.csv', 'id,a,b,b\na,0,1,NA\nb,2,0,3\nb,4,3,0\n');
  const { warnings } = await desk.solve('matrix.csv --opening-cost 1');
  expect(warnings[0]).toContain('b (2)');
  expect(warnings.slice(1).join()).toContain('1 client-site pair');
  expect(await desk.refusal('solve matrix.csv --open 9', 3)).toContain(`warning: ${warnings[0]}`);
});

test.runIf(isThorough).for(['super-fast', 'log-star', 'log-log', 'greedy-prefix', 'luby'])(
  '%s gives one result in memory and on worker threads',
  async (name, { desk }) => {
    desk.write('cities.csv', largestCities(40));
    const flags = `cities.csv --opening-cost 1e9 --ruling-set ${name} --refine distributed --seed 5`;
    const here = await desk.solve(flags);
    expect(here.protocol.rulingSet).toBe(name);
    expect(here.steps.map(({ step }) => step)).toEqual(['protocol', 'distributed']);
    const onThreads = await desk.solve(`${flags} --transport worker:?threads=2`);
    expect(withoutTiming(onThreads)).toEqual(withoutTiming(here));
  },
);

test.runIf(isThorough)(
  '--refine none, --gap and --time-limit each end the search early',
  async ({ desk }) => {
    desk.write('cities.csv', largestCities(80));
    const endings = {
      '--refine none': 'feasible',
      '--gap 0.97': 'feasible',
      '--time-limit 0.001': 'time-limit',
    };
    for (const [flag, status] of Object.entries(endings)) {
      const result = await desk.solve(`cities.csv --opening-cost 2e9 ${flag}`);
      expect(result).toMatchObject({ status, cost: result.protocol.cost });
    }
  },
);

test.runIf(isThorough)(
  '--exact proves what the prices cannot, and says whose word that is',
  async ({ desk }) => {
    desk.write('hard.csv', asText(randomMatrix(25, 1000)));
    const summary = await desk.output(
      'solve hard.csv --opening-cost 1500 --exact --out result.json',
    );
    expect(summary).toMatch(/This plan is optimal.*rests on HiGHS/s);
    const verdict = await desk.output('verify hard.csv result.json --opening-cost 1500');
    expect(verdict).toMatch(/^Valid.*rests on HiGHS/s);
  },
);
