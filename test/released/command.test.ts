import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type Desk, ROOT, test } from '../support/facloc.js';
import { lostFrom } from './snapshots.js';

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

test('the released commands and flags are all there', async ({ desk }) => {
  expect(lostFrom(await interfaceOf(desk), 'facloc')).toEqual([]);
});

test('the docs name every flag', async ({ desk }) => {
  const flagsIn = (text: string): Set<string> => new Set(text.match(/--[a-z][a-z-]*/g));
  const pages = ['facloc.md', 'files.md'].map((name) => readFileSync(join(ROOT, 'docs', name)));
  const documented = flagsIn(pages.join());
  expect([...flagsIn(await interfaceOf(desk))].filter((flag) => !documented.has(flag))).toEqual([]);
});
