import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { LINE } from './inputs.js';

test('a config holds the flags in camelCase, with paths from its own folder', async ({ desk }) => {
  desk.write('line.csv', LINE);
  desk.write('job/sites.csv', 'id,x,y\n"West, upper",1001,0\nEast,1101,0\n7,1050,0\n');
  desk.write('job/config.json', {
    format: 1,
    sites: 'sites.csv',
    openingCost: 10,
    keep: ['West, upper', 7],
    idColumn: 1,
    transport: 'worker:?threads=2',
    maxDistance: null,
    out: 'result.json',
    json: true,
  });
  const result = JSON.parse(await desk.output('solve line.csv --config job/config.json'));
  expect(result).toMatchObject({ cost: 34, open: ['West, upper', 'East', '7'] });
  const verdict = await desk.output('verify line.csv job/result.json --config job/config.json');
  expect(verdict).toMatch(/^Valid/);
});

test('flags win over the config, wherever they stand', async ({ desk }) => {
  desk.write('line.csv', LINE);
  desk.write('config.json', { openingCost: 99, keep: 'A,C', exact: true, format: 'points' });
  const flags = '--opening-cost 10 --config config.json --keep F --no-exact --refine distributed';
  expect(await desk.solve(`line.csv ${flags}`)).toMatchObject({ cost: 25, open: ['B', 'F'] });
});

test('a config saved as UTF-16 or with a byte-order mark reads the same', async ({ desk }) => {
  desk.write('line.csv', LINE);
  for (const encoding of ['utf8', 'utf16le'] as const) {
    desk.write('config.json', Buffer.from('\ufeff{ "openingCost": 10 }', encoding));
    expect((await desk.solve('line.csv --config config.json')).cost).toBe(24);
  }
});

test.for([
  ['{ "opening-cost": 1 }', '"opening-cost". Did you mean "openingCost"?'],
  ['{ "constructor": 1 }', 'unknown key "constructor"'],
  ['{ "openingCost": "ten" }', '"openingCost" in config.json is "ten"'],
  ['{ "exact": "yes" }', 'true or false'],
  ['{ "keep": [{}] }', 'must be a string'],
  ['{ "format": 2 }', 'has format 2'],
  ['[]', 'one JSON object'],
  ['{\n"open": 1,\n}', 'not valid JSON at line 3'],
])('the config %j is refused', async ([config, reason], { desk }) => {
  desk.write('line.csv', LINE);
  desk.write('config.json', config);
  expect(await desk.refusal('solve line.csv --config config.json')).toContain(reason);
});
