import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/facloc.js';

const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const pagesIn = (folder: string) =>
  readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
const docs = pagesIn('docs').filter((path) => path.endsWith('.md'));
const readmes = ['.', 'examples', ...pagesIn('packages'), ...pagesIn('apps')].map(
  (folder) => `${folder}/README.md`,
);

function outputOfListing(page: string): string {
  const [, source] = /^```[jt]s\n(.*?)^```$/ms.exec(read(page)) ?? [];
  const env = { ...process.env, FORCE_COLOR: undefined };
  return execFileSync(process.execPath, ['--input-type=module'], {
    cwd: ROOT,
    env,
    input: source,
    encoding: 'utf8',
  });
}

test("the README's protocol runs as it says", () => {
  expect(outputOfListing('README.md')).toMatch(/rounds: 1,\s+messages: 20/);
});

test("the solver page's example finds the optimum and verifies it", () => {
  expect(outputOfListing('docs/solver.md')).toMatch(/^\[ 'Lyon', 'Turin' \] \S+ true/);
});

test('the README lists every page of the docs', () => {
  expect(docs.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.for([...readmes, ...docs])('the links of %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, path]) => path);
  expect(targets.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([]);
});
