import { once } from 'node:events';
import { parseTrace } from '@roundtable/core';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { LINE, largestCities } from './inputs.js';

test('one run writes every kind of file', async ({ desk }) => {
  desk.write('cities.csv', largestCities(30));
  const files = '--out a.csv --out b.json --out c.geojson --report d.html --trace e.json';
  const result = await desk.solve(`cities.csv --open 4 ${files}`);
  expect(desk.read('a.csv')).toMatch(/^\ufeffclient,site,distance\r\nLondon,/);
  expect(JSON.parse(desk.read('b.json'))).toEqual(result);
  expect(JSON.parse(desk.read('c.geojson')).type).toBe('FeatureCollection');
  expect(desk.read('d.html')).toMatch(/^<!doctype html>.*cities\.csv.*sites to open 4/is);
  expect(parseTrace(desk.read('e.json')).n).toBe(30);
});

test.for([
  ['--out plan.txt', '.csv, .json or .geojson'],
  ['--out plan.geojson', 'needs latitudes'],
  ['--out line.csv', 'would overwrite the input'],
  ['--config config.json --out config.json', 'would overwrite the input'],
  ['--out a.json --trace ./a.json', 'the other output'],
  ['--report nowhere/plan.html', 'Cannot write'],
  ['--report plan.csv', 'End its name in .html'],
  ['--report -', 'the name of a file'],
  ['--report --json', "a file's name"],
])('%s is refused before the solve', async ([flags, reason], { desk }) => {
  desk.write('line.csv', LINE);
  desk.write('config.json', {});
  // The solver would find this request infeasible, and exit with 3.
  expect(await desk.refusal(`solve line.csv --open 7 ${flags}`)).toContain(reason);
  expect(desk.files()).toEqual(['config.json', 'line.csv']);
  expect(desk.read('line.csv')).toBe(LINE);
});

test('control characters in a name never reach the terminal', async ({ desk }) => {
  const name = 'a\u001b[2J\u009b\u202eb';
  desk.write(
    'odd.json',
    [0, 1].map((x) => ({ id: name, x: 1000 + x, y: 0 })),
  );
  const { stdout, stderr } = await desk.run('solve odd.json --open 2');
  const json = await desk.output('solve odd.json --open 2 --json');
  expect(stdout).toContain('a\\u001b[2J\\u009b\\u202eb');
  expect(stderr).toContain('warning');
  expect((stdout + stderr + json).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(JSON.parse(json).open[0]).toBe(name);
});

test('JSON far larger than a pipe arrives whole', async ({ desk }) => {
  const rows = Array.from({ length: 600 }, (_, at) => `${'n'.repeat(900)}${at},${at * 10},0`);
  desk.write('long.csv', `id,x,y\n${rows.join('\n')}\n`);
  const { assignments } = await desk.solve('long.csv --opening-cost 50 --refine none');
  expect(assignments).toHaveLength(600);
});

test('a reader that closes the pipe gets no complaint', async ({ desk }) => {
  const { child, ended } = desk.start('generate uniform --n 100000');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});
