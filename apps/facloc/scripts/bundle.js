// Bundles the command into chunks, so that a run loads few files, and only those it uses.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { noticesFor } from './notices.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const { resolve } = createRequire(import.meta.url);
const beside = (specifier, path) => join(dirname(resolve(specifier)), path);

/** Replaces choices.ts by its values, so that the help lists them without loading a library. */
const inlineChoices = {
  name: 'inline-choices',
  setup({ onLoad }) {
    onLoad({ filter: /flags[\\/]choices\.ts$/ }, async ({ path }) => {
      const outfile = join(dist, 'choices.tmp.js');
      await build({ entryPoints: [path], outfile });
      const values = Object.entries(await import(pathToFileURL(outfile)));
      const lines = values.map(([name, value]) => `export const ${name}=${JSON.stringify(value)}`);
      return { contents: lines.join('\n') };
    });
  },
};

/**
 * A replay calls guards and actions by their functions' names, and bundling numbers those that
 * clash. esbuild's `keepNames` would also name every closure, each time that a hot loop makes one.
 */
const keepChartNames = {
  name: 'keep-chart-names',
  setup({ onLoad }) {
    onLoad({ filter: /protocols[\\/]dist[\\/].*\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const topLevel = /^(?:export )?(?:function (\w+)|const (\w+) = \(.*\) =>)/gm;
      const namings = [...source.matchAll(topLevel)].map(([, declared, name = declared]) => {
        return `Object.defineProperty(${name}, 'name', { value: '${name}' });`;
      });
      return { contents: [source, ...namings].join('\n') };
    });
  },
};

mkdirSync(dist, { recursive: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    main: 'src/main.ts',
    protocols: 'src/protocols.ts',
    // The libraries start these threads by name, from beside whichever chunk they end up in.
    'host-thread': beside('@roundtable/transport-worker', 'host-thread.js'),
    'highs-thread': beside('@roundtable/facility-location', 'exact/highs-thread.js'),
  },
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
  // It finds its WebAssembly beside its own file.
  external: ['highs'],
  // For Node, RxJS offers CommonJS, from which nothing unused can be dropped.
  alias: { rxjs: beside('rxjs/package.json', 'dist/esm/index.js') },
  // The CommonJS libraries require Node's own modules.
  banner: {
    js: "import{createRequire as __requireFrom}from'node:module';const require=__requireFrom(import.meta.url);",
  },
  plugins: [inlineChoices, keepChartNames],
  metafile: true,
});

const written = new Set(Object.keys(metafile.outputs).map((path) => basename(path)));
for (const file of readdirSync(dist)) {
  if (!written.has(file)) rmSync(join(dist, file), { recursive: true });
}
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), noticesFor(metafile, root));
