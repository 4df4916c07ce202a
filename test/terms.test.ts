import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { allTerms, flagOf, objectives } from '@roundtable/facility-location/question';
import { expect, test } from 'vitest';
import { ROOT } from './support/facloc.js';

/** The first cells of a page's tables. */
function rowHeads(page: string): string {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  return (text.match(/^\| [^|]+/gm) ?? []).join('\n');
}

test.for(Object.entries(allTerms))('%s has its row in the docs', ([key, { choices = [] }]) => {
  expect(rowHeads('facloc.md')).toMatch(new RegExp(`\`${flagOf(key)}[ \`]`));
  expect(rowHeads('solver.md')).toContain(`\`${key}\``);
  const page = readFileSync(join(ROOT, 'docs/facloc.md'), 'utf8');
  const row = page.split('\n').find((line) => line.startsWith(`| \`${flagOf(key)} `));
  for (const choice of choices) expect(row).toContain(`\`${choice}\``);
});

test('a term or an objective needs and excludes only terms that exist', () => {
  const named = [
    ...Object.values(allTerms).flatMap(({ needs }) => needs?.oneOf ?? []),
    ...Object.values(objectives).flatMap(({ needs, excludes }) =>
      Object.keys({ ...needs, ...excludes }),
    ),
  ];
  expect(Object.keys(allTerms)).toEqual(expect.arrayContaining(named));
});
