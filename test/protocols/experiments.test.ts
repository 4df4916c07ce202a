import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { isThorough } from '../support/thorough.js';

const main = fileURLToPath(new URL('../../apps/bench/dist/experiments/main.js', import.meta.url));
const docs = fileURLToPath(new URL('../../docs', import.meta.url));
const published = readdirSync(join(docs, 'plots'));

const read = (...path: string[]): string => readFileSync(join(...path), 'utf8');

function runInto(flag: string, prepare?: (folder: string) => void): string {
  const folder = mkdtempSync(join(tmpdir(), 'roundtable-experiments-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  prepare?.(folder);
  const { status, stderr } = spawnSync(process.execPath, [main, flag, '--out', folder]);
  expect(status, `${stderr}`).toBe(0);
  return folder;
}

test.runIf(isThorough)(
  'a quick run draws every plot, and repeats the published counts where they overlap',
  () => {
    const plots = join(runInto('--quick'), 'plots');
    expect(readdirSync(plots)).toEqual(published);
    for (const name of published.filter((file) => file.endsWith('.svg'))) {
      expect(read(plots, name)).toMatch(/^<svg .*<g class="s0"><(line|path).*<\/svg>\n$/s);
      expect(read(plots, name)).not.toMatch(/NaN|Infinity|undefined/);
    }

    const shared = (folder: string): unknown[] =>
      JSON.parse(read(folder, 'ruling-sets.json')).filter(
        ({ n, seed }: { n: number; seed: number }) => n <= 300 && seed === 1,
      );
    expect(shared(plots)).toHaveLength(22);
    expect(shared(plots)).toEqual(shared(join(docs, 'plots')));

    for (const trial of JSON.parse(read(plots, 'quality.json'))) {
      const { lemmaBound, alphaBound, optimumAtMost, optimumAtLeast, localSearchCost } = trial;
      expect(lemmaBound).toBeLessThan(alphaBound);
      expect(alphaBound).toBeLessThanOrEqual(optimumAtMost + 1e-9);
      expect(optimumAtLeast).toBeLessThanOrEqual(localSearchCost + 1e-9);
      expect(localSearchCost).toBeLessThanOrEqual(trial.paperCost);
    }
  },
);

test('the published plots and tables are those of the published measurements', () => {
  const folder = runInto('--redraw', (into) => {
    for (const name of ['plots', 'experiments.md']) {
      cpSync(join(docs, name), join(into, name), { recursive: true });
    }
  });
  for (const path of ['experiments.md', ...published.map((name) => join('plots', name))]) {
    expect(read(docs, path), path).toBe(read(folder, path));
  }
});
