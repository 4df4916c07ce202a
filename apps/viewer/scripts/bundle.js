import { createHash } from 'node:crypto';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Bundles a script or a style sheet for a page, with the hash by which its policy allows it. */
export async function bundle(root, entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: ['chrome100', 'firefox100', 'safari15.4'],
    write: false,
    metafile: true,
    ...options,
  });
  const { text } = outputFiles[0];
  const hash = `sha256-${createHash('sha256').update(text).digest('base64')}`;
  return { asset: { text, hash }, output: Object.values(metafile.outputs)[0] };
}

/** Writes the module that src/assets.d.ts declares. */
export function writeAssets(root, assets) {
  const lines = Object.entries(assets).map(
    ([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(join(root, 'dist/assets.js'), lines.join(''));
  copyFileSync(join(root, 'src/assets.d.ts'), join(root, 'dist/assets.d.ts'));
}
