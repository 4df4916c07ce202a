// Turns the page's script, styles and outlines into modules, so that rendering reads no files.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle, writeAssets } from './bundle.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const atlasPath = createRequire(import.meta.url).resolve('world-atlas/countries-50m.json');

function licenceOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  return { name: JSON.parse(read('package.json')).name, text: read('LICENSE').trim() };
}

function outlines() {
  const { transform, arcs, objects } = JSON.parse(readFileSync(atlasPath, 'utf8'));
  const geometries = objects.countries.geometries.map(({ type, arcs }) => ({ type, arcs }));
  const countries = { type: 'GeometryCollection', geometries };
  return JSON.stringify({ type: 'Topology', transform, arcs, objects: { countries } });
}

const [script, styles] = await Promise.all([
  bundle(root, 'page/main.ts'),
  bundle(root, 'page/styles/main.css'),
]);
const { inputs } = script.output;
const used = Object.keys(inputs).filter((input) => inputs[input].bytesInOutput > 0);
const libraries = new Set(used.flatMap((path) => path.match(/^.*node_modules\/[^/]+/) ?? []));
const folders = [...[...libraries].sort().map((folder) => join(root, folder)), dirname(atlasPath)];
const assets = {
  script: script.asset,
  styles: styles.asset,
  licences: folders.map(licenceOf),
  outlines: outlines(),
};
writeAssets(root, assets);
