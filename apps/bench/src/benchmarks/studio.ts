import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { facloc, once } from './measure.js';
import { type Suite, times } from './suite.js';

const POINTS = 10_000;
const MOST_RATIO = 1.5;

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** Seconds from opening the page until it shows the final plan, and that plan's cost. */
async function inPage(browser: Browser, path: string, input: string): Promise<[number, string]> {
  const page = await browser.newPage();
  page.setDefaultTimeout(600_000);
  const startedAt = performance.now();
  await page.goto(pathToFileURL(path).href);
  await page.locator('input[type="file"]').first().setInputFiles(input);
  await page.getByRole('button', { name: 'Solve' }).click();
  await page.locator('#downloads').waitFor();
  const seconds = (performance.now() - startedAt) / 1000;
  const cost = await page.locator('#summary .value').first().innerText();
  await page.close();
  return [seconds, cost];
}

/** The page must be nearly as fast as the command, while it draws the plan as it improves. */
export async function studio(suite: Suite): Promise<void> {
  const columns = ['Work', 'Command', 'Studio', 'Same cost', 'Ratio', 'Target'];
  suite.table('The studio in Chromium, against the command', columns);
  const work = `${POINTS.toLocaleString('en-US')} uniform points`;
  const onPath = (process.env.PATH ?? '').split(delimiter).map((at) => join(at, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) return suite.row([work, 'skipped: set CHROMIUM to the path of a browser']);

  const [input, path] = [suite.points('uniform', POINTS), join(suite.scratch, 'studio.html')];
  once(facloc('studio', '--out', path));
  const browser = await chromium.launch({ executablePath });
  const [command, page]: number[][] = [[], []];
  let isSame = true;
  try {
    for (let run = 0; run < suite.runs; run++) {
      const { seconds, output } = once(facloc('solve', input, '--json'), { weighs: false });
      const [pageSeconds, shown] = await inPage(browser, path, input);
      command.push(seconds);
      page.push(pageSeconds);
      // The page rounds its figures.
      const rounding = 0.5 / 10 ** (shown.split('.')[1]?.length ?? 0);
      isSame &&= Math.abs(Number(shown.replaceAll(',', '')) - JSON.parse(output).cost) <= rounding;
    }
  } finally {
    await browser.close();
  }
  const ratio = median(page) / median(command);
  const durations = [command, page].map((laps) => `${median(laps).toPrecision(3)} s`);
  suite.row(
    [work, ...durations, isSame ? 'yes' : 'no', times(ratio), `${MOST_RATIO}×`],
    ratio <= MOST_RATIO,
  );
}
