// Turns the page's script, styles and outlines into modules, so that rendering reads no files.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const atlasPath = createRequire(import.meta.url).resolve('world-atlas/countries-50m.json');

async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: ['chrome100', 'firefox100', 'safari15.4'],
    write: false,
    metafile: true,
  });
  const { text } = outputFiles[0];
  const hash = `sha256-${createHash('sha256').update(text).digest('base64')}`;
  const [{ inputs }] = Object.values(metafile.outputs);
  const used = Object.keys(inputs).filter((input) => inputs[input].bytesInOutput > 0);
  return { asset: { text, hash }, used };
}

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
  bundle('page/main.ts'),
  bundle('page/styles/main.css'),
]);
const libraries = new Set(
  script.used.flatMap((path) => path.match(/^.*node_modules\/[^/]+/) ?? []),
);
const folders = [...[...libraries].sort().map((folder) => join(root, folder)), dirname(atlasPath)];
const assets = {
  script: script.asset,
  styles: styles.asset,
  licences: folders.map(licenceOf),
  outlines: outlines(),
};
writeFileSync(
  join(root, 'dist/assets.js'),
  Object.entries(assets)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`)
    .join(''),
);
