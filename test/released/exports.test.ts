import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT } from '../support/facloc.js';
import { lostFrom } from './snapshots.js';

interface Manifest {
  readonly name: string;
  readonly exports?: Record<string, { types: string; default: string }>;
}

const DECLARED =
  /^export (?:declare )?(?:abstract )?(?:const|function|class|interface|type|enum) (\w+)/gm;
const LISTED = /^export (?:type )?\{([^}]*)\}/gm;
const PASSED_ON = /^export (?:type )?\* from '(.+)\.js'/gm;

function namesDeclaredIn(path: string): string[] {
  const text = readFileSync(path, 'utf8');
  const found = (pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, part]) => part);
  return [
    ...found(DECLARED),
    ...found(LISTED).flatMap((list) => list.match(/\w+(?=\s*(,|$))/g) ?? []),
    ...found(PASSED_ON).flatMap((other) => namesDeclaredIn(join(dirname(path), `${other}.d.ts`))),
  ];
}

const libraries = readdirSync(new URL('snapshots', import.meta.url))
  .map((file) => basename(file, '.txt'))
  .filter((name) => name !== 'facloc');

test.for(libraries)('%s exports all that was released', async (name) => {
  const folder = join(ROOT, 'node_modules/@roundtable', name);
  const manifest: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const sections: string[] = [];
  for (const [subpath, files] of Object.entries(manifest.exports ?? {})) {
    const declared = [...new Set(namesDeclaredIn(join(folder, files.types)))].sort();
    const values = Object.keys(await import(pathToFileURL(join(folder, files.default)).href));
    expect(declared).toEqual(expect.arrayContaining(values));
    const lines = declared.map(
      (each) => `  ${values.includes(each) ? 'value' : 'type '} ${each}\n`,
    );
    sections.push(`${manifest.name}${subpath.slice(1)}\n${lines.join('')}`);
  }
  expect(lostFrom(sections.join('\n'), name)).toEqual([]);
});
