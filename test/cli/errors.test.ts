import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { LINE } from './inputs.js';

test.for([
  ['solve', 'Name the input'],
  ['slove line.csv', 'Did you mean solve'],
  ['line.csv', 'run: facloc solve line.csv'],
  ['solve line.csv --sites 2', 'pass --open 2'],
  ['solve missing.csv --open 1', 'missing.csv'],
  ['solve line.csv', /--opening-cost.*--open\b/],
  ['solve line.csv --opening-cots 5', 'Did you mean --opening-cost'],
  ['solve line.csv line.csv --open 1', 'too many arguments'],
  ['solve line.csv --opening-cost 1,000', '--opening-cost is "1,000"'],
  ['solve line.csv --opening-cost 0x10', '--opening-cost is "0x10"'],
  ['solve line.csv --opening-cost 1e999', '--opening-cost is "1e999"'],
  ['solve line.csv --opening-cost -1', 'from 0 up'],
  ['solve line.csv --opening-cost=', '--opening-cost is ""'],
  ['solve line.csv --open 2.5', 'a whole number'],
  ['solve line.csv --open 2 --gap 5%', '0.01 for 1%'],
  ['solve line.csv --open 2 --deadline 0', 'above 0'],
  ['solve line.csv --open 2 --ruling-set fast', 'super-fast, log-star'],
  ['solve line.csv --open 2 --format csv', 'points, matrix'],
  ['solve line.csv --open 2 --exact --refine none', '--exact'],
  ['solve line.csv --open 2 --keep b', 'Did you mean "B"'],
  ['solve line.csv --open 2 --transport pigeon:', 'memory:, worker:'],
  ['solve line.csv --open 2 --transport worker', 'not a URL'],
  ['solve line.csv --open 2 --transport worker:?threads=0', 'threads must be'],
  ['solve line.csv --private-rows', 'Leave out line.csv'],
  ['solve --private-rows --id-column name', 'Leave out --id-column'],
  ['solve --private-rows --report plan.html', 'leaves with the hosts'],
  ['solve --private-rows --open 2', 'needs a broker'],
  ['host', 'needs a broker'],
  ['host --transport worker:', 'needs a broker'],
] as const)('%s exits with 2', async ([args, reason], { desk }) => {
  desk.write('line.csv', LINE);
  expect(await desk.refusal(args)).toMatch(reason);
});

test('a list of addresses is sent to a geocoder', async ({ desk }) => {
  desk.write('shops.csv', 'name,Street address\nA,1 High St\nB,2 Low St\n');
  expect(await desk.refusal('solve shops.csv --open 1')).toMatch(
    /"Street address".*"lat" and "lon"/,
  );
});

test('a bad value is named by line and column', async ({ desk }) => {
  desk.write('bad.csv', 'id,x,y,demand\na,1000,0,1\nb,1001,0,-2\n');
  expect(await desk.refusal('solve bad.csv --open 1')).toMatch(/line 3.*demand/);
});

test.for([
  ['--open 7', 'more than the 6 sites'],
  ['--open 2 --keep A --forbid A', 'both kept and forbidden: "A"'],
  ['--opening-cost 1 --forbid D,E,F --max-distance 5', '"D", "E", "F"'],
])('%s is infeasible and exits with 3', async ([flags, reason], { desk }) => {
  desk.write('line.csv', LINE);
  expect(await desk.refusal(`solve line.csv ${flags}`, 3)).toContain(reason);
});

test.for([
  'solve line.csv --open 1 --transport nats://me:hunter2@127.0.0.1?hots=2',
  'solve line.csv --open 1 --transprot=nats://me:hunter2@127.0.0.1',
  'solve line.csv --open nats://hunter2@127.0.0.1',
  'solve nats://hunter2@127.0.0.1 --open 1',
  'solve line.csv --open 1 --config broken.json',
])('%s keeps the password out of its error', async (args, { desk }) => {
  desk.write('line.csv', LINE);
  desk.write('broken.json', '{ "transport": hunter2 }');
  expect(await desk.refusal(args)).not.toContain('hunter2');
});

test('without a command it shows the help as a usage error', async ({ desk }) => {
  const { code, stdout, stderr } = await desk.run('');
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain('Usage: facloc');
});
