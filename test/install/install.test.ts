import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { asText, randomMatrix } from '../cli/inputs.js';
import { Studio } from '../studio/studio.js';
import { launchChromium } from '../support/chromium.js';
import { CITIES, ROOT } from '../support/facloc.js';
import { runsInFull } from '../support/thorough.js';
import { openWorkshop, shell, type Workshop } from './workshop.js';

const INSTALL_MS = 900_000;
const tool = (project: string, name: string): string => join(project, 'node_modules/.bin', name);

async function expectWorkingCommand(project: string, example: string): Promise<void> {
  const facloc = (args: string, input: string): Promise<string> =>
    shell(project, tool(project, 'facloc'), 'solve', input, ...args.split(' '));
  const summary = await facloc('--opening-cost 2e9 --transport worker: --report a.html', example);
  expect(summary).toContain('1,000 places');
  expect(readFileSync(join(project, 'a.html'), 'utf8')).toContain('cities.csv');

  writeFileSync(join(project, 'hard.csv'), asText(randomMatrix(25, 1000)));
  expect(JSON.parse(await facloc('--opening-cost 1500 --exact --json', 'hard.csv'))).toMatchObject({
    status: 'optimal',
    certificate: { restsOnHighs: true },
  });
}

async function expectWorkingStudio(project: string): Promise<void> {
  await shell(project, tool(project, 'facloc'), 'studio', '--out', 'studio.html');
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const studio = await Studio.open(browser, join(project, 'studio.html'));
  await studio.button('Try the example').click();
  await studio.solve();
  expect((await studio.result()).open).toHaveLength(12);
  expect(studio.complaints).toEqual([]);
}

// They take minutes, need the registry, and see only commits.
const runsInstalls = runsInFull('the tests that clone and install');

describe.runIf(runsInstalls)('from the last commit', { timeout: INSTALL_MS }, () => {
  let workshop: Workshop;
  let clone: string;
  let firstStart: string;
  let tarballs: string[];

  beforeAll(async () => {
    workshop = await openWorkshop();
    clone = join(workshop.folder, 'clone');
    await shell(workshop.folder, 'git', 'clone', ROOT, clone);
    firstStart = await shell(clone, 'npm', 'start');
    await shell(clone, 'npm', 'run', 'tarballs');
    tarballs = readdirSync(join(clone, 'tarballs')).map((name) => join(clone, 'tarballs', name));
  }, INSTALL_MS);
  afterAll(() => workshop.close());

  test('npm start solves the example in a fresh clone, and leaves it clean', async () => {
    expect(firstStart).toMatch(/1,000 places.*Wrote plan\.html/s);
    expect(existsSync(join(clone, 'plan.html'))).toBe(true);
    expect(await shell(clone, 'git', 'status', '--porcelain')).toBe('');
  });

  test('npm test then runs without installing again', async () => {
    const installedAt = (): number => statSync(join(clone, 'node_modules/vitest')).ctimeMs;
    const before = installedAt();
    expect(await shell(clone, 'npm', 'test', '--', 'test/cli/config')).toContain('passed');
    expect(installedAt()).toBe(before);
  });

  test('every tarball passes publint, and has the licence and a README', async () => {
    expect(tarballs.length).toBeGreaterThan(0);
    for (const tarball of tarballs) {
      await shell(clone, tool(clone, 'publint'), 'run', tarball, '--strict');
      const files = (await shell(clone, 'tar', '-tzf', tarball)).split('\n');
      expect(files, tarball).toContain('package/LICENSE');
      expect(files, tarball).toContain('package/README.md');
    }
  });

  test("the command's tarball works alone", async () => {
    const project = workshop.project('command');
    const own = tarballs.filter((path) => path.includes('roundtable-facloc-'));
    await shell(project, 'npm', 'install', ...own);
    await expectWorkingCommand(project, CITIES);
    await expectWorkingStudio(project);
    expect(workshop.lookUps).toEqual([]);
  });

  test('all tarballs give the command, and typed libraries for a TypeScript project', async () => {
    const project = workshop.project('consumer');
    cpSync(join(ROOT, 'test/install/fixtures/consumer'), project, { recursive: true });
    await shell(project, 'npm', 'install', ...tarballs);
    expect(workshop.lookUps).toEqual([]);
    await expectWorkingCommand(project, CITIES);

    await shell(project, tool(clone, 'tsc'));
    expect(JSON.parse(await shell(project, process.execPath, 'out/main.js'))).toEqual({
      totals: { 'memory:': [10, 10, 10, 10], 'worker:?threads=2': [10, 10, 10, 10] },
      isValid: true,
      hasPage: true,
      lab: { row: '| clique | 12.0 |', crashes: [{ node: 0, round: 1, reaches: [] }] },
    });
  });

  test('installing the repository by its git URL gives the command', async () => {
    const project = workshop.project('from-git');
    await shell(project, 'npm', 'install', `git+${pathToFileURL(clone)}`);
    await expectWorkingCommand(project, 'node_modules/roundtable/examples/cities.csv');
    expect(workshop.lookUps).toEqual([]);
  });
});
