import * as fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { checkOutputs, planFormat, planToText, writeAtomically } from '../src/index.js';
import { read, refusal } from './helpers.js';

describe('plans', () => {
  const PACIFIC = 'id,lat,lon,demand\nSuva,-18,178,5\nApia,-14,182,6\n';
  const plan = {
    cost: 9,
    sites: [{ id: 'Suva', demand: 11 }],
    assignments: [
      { client: 'Suva', site: 'Suva', distance: 0 },
      { client: 'Apia', site: 'Suva', distance: 615.5 },
    ],
  };

  test('the extension gives the format, and GeoJSON needs the globe', async () => {
    const { problem } = await read('x,y\n1,2');
    expect(planFormat('out/Plan.CSV', problem)).toBe('csv');
    expect(() => planFormat('plan.txt')).toThrow('.csv, .json or .geojson');
    expect(() => planFormat('plan.geojson', problem)).toThrow('latitudes');
  });

  test('CSV has a byte-order mark, and no name becomes a formula', async () => {
    const names = ['=1+1', '@A1', '-2+3', '-2', 'a "b", c', '00501'];
    const assignments = names.map((client) => ({ client, site: '+S', distance: 1.5 }));
    const text = planToText('csv', (await read(PACIFIC)).problem, { sites: [], assignments });
    expect(text.split('\r\n')).toEqual([
      '\ufeffclient,site,distance',
      ...["'=1+1", "'@A1", "'-2+3", '-2', '"a ""b"", c"', '00501'].map((id) => `${id},'+S,1.5`),
      '',
    ]);
  });

  test('JSON is the whole result', async () => {
    expect(JSON.parse(planToText('json', (await read(PACIFIC)).problem, plan))).toEqual(plan);
  });

  test('GeoJSON puts longitude first and cuts lines at the antimeridian', async () => {
    const { features } = JSON.parse(planToText('geojson', (await read(PACIFIC)).problem, plan));
    expect(features).toMatchObject([
      {
        geometry: { coordinates: [178, -18] },
        properties: { role: 'site', site: 'Suva', demand: 11 },
      },
      { properties: { role: 'client', client: 'Suva', demand: 5 } },
      { geometry: { coordinates: [-178, -14] }, properties: { role: 'client', site: 'Suva' } },
      { geometry: { type: 'MultiLineString' }, properties: { role: 'assignment' } },
    ]);
    expect(JSON.stringify(features[3].geometry.coordinates)).toBe(
      '[[[-178,-14],[-180,-16]],[[180,-16],[178,-18]]]',
    );
  });
});

describe('output files', () => {
  let folder: string;
  const at = (name: string) => join(folder, name);
  beforeEach(async () => {
    folder = await fs.mkdtemp(join(tmpdir(), 'formats-'));
    await fs.writeFile(at('in.csv'), 'input');
  });
  afterEach(() => fs.rm(folder, { recursive: true }));

  test('checking leaves nothing behind', async () => {
    await checkOutputs([at('a.csv'), at('b.csv')], [at('in.csv'), at('absent'), '-']);
    expect(await fs.readdir(folder)).toEqual(['in.csv']);
  });

  test('an input is recognised by any spelling or link', async () => {
    await fs.symlink('in.csv', at('soft.csv'));
    await fs.link(at('in.csv'), at('hard.csv'));
    for (const path of [`${folder}/./in.csv`, at('soft.csv'), at('hard.csv')]) {
      expect(await refusal(checkOutputs([path], [at('in.csv')]))).toContain('overwrite the input');
    }
  });

  test('two outputs may not be one file, even before it exists', async () => {
    await fs.symlink('new.csv', at('link.csv'));
    expect(await refusal(checkOutputs([at('new.csv'), at('link.csv')], []))).toContain(
      'other output',
    );
  });

  test.each([
    ['', 'it is a folder'],
    ['missing/a.csv', 'no such file or folder'],
    ['in.csv/a.csv', 'not a folder'],
  ])('the path %j is refused', async (name, reason) => {
    expect(await refusal(checkOutputs([at(name)], []))).toContain(reason);
    expect(await refusal(writeAtomically(at(name), ''))).toContain(reason);
  });

  test('a write replaces the file whole, through a link, keeping its mode', async () => {
    await fs.chmod(at('in.csv'), 0o600);
    await fs.symlink('in.csv', at('link.csv'));
    const reader = await fs.open(at('in.csv'));
    await writeAtomically(at('link.csv'), 'new');
    expect(await reader.readFile('utf8')).toBe('input');
    await reader.close();
    expect(await fs.readFile(at('in.csv'), 'utf8')).toBe('new');
    expect((await fs.stat(at('in.csv'))).mode & 0o777).toBe(0o600);
    expect(await fs.readdir(folder)).toEqual(['in.csv', 'link.csv']);
  });
});
