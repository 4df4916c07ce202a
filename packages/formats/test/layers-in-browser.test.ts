import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import type * as browser from '../src/browser.js';
import { file, flat, readFlat } from './helpers.js';
import { geoJson, geoPackage, shp } from './layer-files.js';

test.runIf(isThorough)(
  'a page reads layers and roads, and leaves a GeoPackage to the command',
  async () => {
    const entryPoints = [fileURLToPath(new URL('../src/browser.ts', import.meta.url))];
    const options = { bundle: true, platform: 'browser', globalName: 'api', write: false } as const;
    const [{ text }] = (await build({ entryPoints, ...options })).outputFiles;
    const globals = { TextDecoder, TextEncoder, ArrayBuffer, Uint8Array };
    const page: typeof browser = runInNewContext(`${text}; api`, globals);

    const columnData = ['lat', 'lon'].map((name) => ({ name, data: [1, 2] }));
    for (const content of [
      shp([[9, 45]]),
      new Uint8Array(parquetWriteBuffer({ columnData })),
      '<kml><Placemark><Point><coordinates>9,45</coordinates></Point></Placemark></kml>',
      geoJson([[{ type: 'Point', coordinates: [400_000, 300_000] }]], 'EPSG:27700'),
    ]) {
      expect(flat((await page.readProblem(file(content))).problem)).toEqual(
        await readFlat(content),
      );
    }
    const roads = file(
      shp([
        [
          [9, 45],
          [9, 45.1],
        ],
      ]),
    );
    const { problem } = await page.readProblem(file('lat,lon\n45,9'), { roads });
    expect(problem.distances.kind).toBe('graph');
    const layers = await geoPackage(4326, { towns: [['Ash', 1, [9, 45]]] });
    await expect(page.readProblem(file(layers))).rejects.toThrow(/only the facloc command/);
  },
);
