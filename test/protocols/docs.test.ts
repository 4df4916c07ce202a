import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { diagrams } from '../../apps/bench/dist/diagrams/diagrams.js';
import { withGenerated } from '../../apps/bench/dist/diagrams/generated.js';
import { isThorough } from '../support/thorough.js';

const root = new URL('../../', import.meta.url);
const read = (path: string): string => readFileSync(new URL(path, root), 'utf8');

describe('docs/paper.md', () => {
  const page = read('docs/paper.md');

  test('shows the machines as they are (redraw with apps/bench/dist/diagrams/main.js)', () => {
    expect(page).toBe(withGenerated(page, diagrams()));
    expect(page).toContain('[sIsLarge]');
  });

  test('names only code and tests that exist', () => {
    const links = [...page.matchAll(/\[`?([^[\]`]+)`?\]\(\.\.\/(\S+?\.ts)\)/g)];
    expect(links).toHaveLength(page.split('.ts)').length - 1);
    for (const [, name, path] of links) expect(read(path), path).toContain(name);
  });

  test('has a row for every algorithm, lemma and theorem', () => {
    for (const [kind, count] of Object.entries({ Algorithm: 4, Lemma: 9, Theorem: 5 })) {
      for (let number = 1; number <= count; number++) expect(page).toContain(`| ${kind} ${number}`);
    }
  });
});

test
  .runIf(isThorough)
  .each([
    'docs/lab.md',
    'docs/protocols.md',
    'docs/networks.md',
    'docs/composition.md',
    'packages/protocols/README.md',
    'packages/metrics/README.md',
  ])('the examples in %s print what it says', (path) => {
  const examples = [...read(path).matchAll(/```js\n(.*?)```\n\n```text\n(.*?)```/gs)];
  expect(examples).not.toHaveLength(0);
  for (const [, input, printed] of examples) {
    const env = { ...process.env, FORCE_COLOR: '0' };
    const options = { input, env, cwd: fileURLToPath(root), encoding: 'utf8' } as const;
    expect(execFileSync(process.execPath, ['--input-type=module'], options)).toBe(printed);
  }
});
