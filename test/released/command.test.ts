// After a deliberate change: npm test -- test/released --update
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type Desk, ROOT, test } from '../support/facloc.js';

/** Each command's usage line and flags, as its help gives them. */
async function interfaceOf(desk: Desk): Promise<string> {
  const commands = (await desk.output('--help')).match(/(?<=^ {2})[a-z-]+(?= \[options\])/gm) ?? [];
  const helps = await Promise.all(commands.map((command) => desk.output(`${command} --help`)));
  const sections = helps.map((help) => {
    const flags = help.match(/^ {2}--[a-z-]+( <\w+>)?/gm) ?? [];
    return [help.slice('Usage: '.length, help.indexOf('\n')), ...flags.sort(), ''].join('\n');
  });
  return sections.join('\n');
}

test('the commands and flags are those that were released', async ({ desk }) => {
  await expect(await interfaceOf(desk)).toMatchFileSnapshot('snapshots/facloc.txt');
});

test('the docs name every flag', async ({ desk }) => {
  const flagsIn = (text: string): Set<string> => new Set(text.match(/--[a-z][a-z-]*/g));
  const pages = ['facloc.md', 'files.md'].map((name) => readFileSync(join(ROOT, 'docs', name)));
  const documented = flagsIn(pages.join());
  expect([...flagsIn(await interfaceOf(desk))].filter((flag) => !documented.has(flag))).toEqual([]);
});
