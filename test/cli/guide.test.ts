// Follows docs/guide.md as a reader would, and holds its words against what comes out.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8');
const guide = read('docs/guide.md');
const blocksOf = (text: string, language: string): string[] =>
  [...text.matchAll(/^```(\w+)\n(.*?)^```$/gms)].flatMap(([, kind, body]) =>
    kind === language ? body : [],
  );
const numbersIn = (text: string): string[] => text.match(/\d+(?:[,.]\d+)*%?/g) ?? [];
const sections = guide
  .split(/^## /m)
  .filter((text) => blocksOf(text, 'console').length > 0)
  .map((text) => ({ heading: text.split('\n')[0], text }));

/** Those that the guide quotes come first, in its order. */
const SPREADSHEETS = ['poland', 'depots', 'plants'].map((name) => `examples/${name}.csv`);
const CONFIGS = ['depots.json', 'network.json'];

/** As a shell splits a command. */
const wordsIn = (command: string): string[] =>
  (command.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ''));

test('the guide quotes the tops of its spreadsheets', () => {
  const tops = blocksOf(guide, 'csv');
  expect(tops).toHaveLength(2);
  for (const [at, top] of tops.entries())
    expect(read(SPREADSHEETS[at]).slice(0, top.length)).toBe(top);
});

test.runIf(isThorough).for(sections)(
  'the guide is right in $heading',
  async ({ text }, { desk }) => {
    for (const path of SPREADSHEETS) desk.write(path, read(path));
    const seen = blocksOf(guide, 'json');
    for (const [at, name] of CONFIGS.entries()) desk.write(name, seen[at]);
    for (const run of blocksOf(text, 'console').join('').split('$ npx facloc ').slice(1)) {
      const [command, ...quoted] = run.replaceAll('\\\n', '').trim().split('\n');
      const { stdout, stderr, code } = await desk.run(wordsIn(command));
      expect(code === 0, stderr).toBe(!quoted[0].startsWith('error:'));
      expect((stdout + stderr).split('\n')).toEqual(expect.arrayContaining(quoted));
      seen.push(command, stdout, stderr);
    }
    for (const page of desk.files().filter((name) => name.endsWith('.html'))) {
      const [main = ''] = /<main>.*<\/main>/s.exec(desk.read(page)) ?? [];
      seen.push(main.replace(/<[^>]*>/g, ' '));
    }
    const prose = text.replace(/^```.*?^```$/gms, '');
    expect(numbersIn(seen.join('\n'))).toEqual(expect.arrayContaining(numbersIn(prose)));
  },
);
