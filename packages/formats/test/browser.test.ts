import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import * as browser from '../src/browser.js';
import { file, flat, readFlat, sheetXml, workbook } from './helpers.js';

const TOWNS = 'name,lat,lon,people\nKöln,50.9,6.9,12\nBonn,50.7,7.1,3\n';

test('bundles for a browser, and reads there what Node reads', async () => {
  // For a browser, esbuild refuses any import of Node's own modules.
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../src/browser.ts', import.meta.url))],
    bundle: true,
    platform: 'browser',
    globalName: 'formats',
    write: false,
  });
  const globals = { TextDecoder, TextEncoder, Blob, DecompressionStream };
  const inPage: typeof browser = runInNewContext(`${outputFiles[0].text}; formats`, globals);
  const sheet = sheetXml([
    ['x', 'y'],
    [1, 2],
  ]);
  for (const bytes of [gzipSync(TOWNS), Buffer.from(TOWNS, 'latin1'), workbook({ sheet })]) {
    const { problem } = await inPage.readProblem(file(new Uint8Array(bytes)));
    expect(flat(problem)).toEqual(await readFlat(bytes));
  }
});

test('previews each table with the role of each column', async () => {
  const options = { demandColumn: 'people', sites: file('id,cost\nBonn,5') };
  const { reading, tables } = await browser.previewProblem(file(TOWNS), options);
  expect(reading?.problem.sites.ids).toEqual(['Bonn']);
  expect(tables).toMatchObject([
    { of: 'input', size: 2, rows: [['Köln', '50.9', '6.9', '12'], expect.anything()] },
    { of: 'sites', columns: [{ role: 'id' }, { role: 'cost' }] },
  ]);
  expect(tables[0].columns[3]).toEqual({
    header: 'people',
    role: 'demand',
    option: 'demandColumn',
  });
});

test('previews a table that cannot be read', async () => {
  const { error, tables } = await browser.previewProblem(file('name,lat,other\nA,1,2'));
  expect(error?.message).toContain('--lon-column');
  expect(tables[0].columns.map(({ role }) => role)).toEqual([undefined, 'lat', undefined]);
});
