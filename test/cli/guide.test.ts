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

test('the guide quotes the top of its spreadsheet', () => {
  const [top] = blocksOf(guide, 'csv');
  expect(read('examples/poland.csv').slice(0, top.length)).toBe(top);
});

test.runIf(isThorough).for(sections)(
  'the guide is right in $heading',
  async ({ text }, { desk }) => {
    desk.write('examples/poland.csv', read('examples/poland.csv'));
    const [config] = blocksOf(guide, 'json');
    desk.write('depots.json', config);
    const seen = [config];
    for (const run of blocksOf(text, 'console').join('').split('$ npx facloc ').slice(1)) {
      const [command, ...quoted] = run.replaceAll('\\\n', '').trim().split('\n');
      const { stdout, stderr, code } = await desk.run(command);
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
