import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, test } from './support/facloc.js';

test('the linter refuses an import cycle, even one of types alone', ({ desk }) => {
  const { linter } = JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8'));
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const lint = () =>
    spawnSync(process.execPath, [biome, 'lint'], { cwd: desk.folder, encoding: 'utf8' });
  desk.write('biome.json', { linter });
  desk.write('hen.ts', "import type { Egg } from './egg.js';\nexport type Hen = { lays: Egg };\n");
  desk.write('egg.ts', 'export type Egg = { size: number };\n');
  expect(lint().status).toBe(0);
  desk.write('egg.ts', "import type { Hen } from './hen.js';\nexport type Egg = { from: Hen };\n");
  expect(lint()).toMatchObject({ status: 1, stderr: expect.stringContaining('noImportCycles') });
});

test("the linter refuses an import that points up between the solver's folders", ({ desk }) => {
  const config = readFileSync(join(ROOT, 'packages/facility-location/biome.json'), 'utf8');
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  desk.write('biome.json', { overrides: JSON.parse(config).overrides });
  const lint = (from: string, to: string) => {
    desk.write(`src/${from}/user.ts`, `export type { Used } from '../${to}/used.js';\n`);
    return spawnSync(process.execPath, [biome, 'lint', `src/${from}`], { cwd: desk.folder }).status;
  };
  expect([lint('steps', 'model'), lint('model', 'question')]).toEqual([0, 0]);
  expect([lint('model', 'steps'), lint('question', 'model'), lint('verify', 'model')]).toEqual([
    1, 1, 1,
  ]);
});
