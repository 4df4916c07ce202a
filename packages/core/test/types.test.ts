import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';

const folder = new URL('fixtures/types/', import.meta.url);
const tsc = fileURLToPath(new URL('../../../node_modules/typescript/bin/tsc', import.meta.url));
let diagnostics: string[];

beforeAll(() => {
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  });
  diagnostics = stdout.split(/\n(?=\S)/);
});

test.each(['messages.ts', 'inference.ts', 'composition.ts'])(
  'the compiler refuses the marked lines of %s',
  (file) => {
    const expected = readFileSync(new URL(file, folder), 'utf8')
      .split('\n')
      .flatMap((text, at) => {
        const [, words] = text.split('// error: ');
        return words ? [[at + 1, expect.stringContaining(words)]] : [];
      });
    const reported = diagnostics
      .filter((text) => text.startsWith(`${file}(`))
      .map((text) => [Number.parseInt(text.slice(file.length + 1), 10), text]);
    expect(expected.length).toBeGreaterThan(5);
    expect(reported).toEqual(expected);
  },
);
