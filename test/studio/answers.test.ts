// The page against the command.
import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { hasChromium } from '../support/chromium.js';
import { CITIES, test, withoutTiming } from '../support/facloc.js';
import { isThorough, runsInFull } from '../support/thorough.js';
import { useStudio } from './studio.js';

describe.runIf(hasChromium('the studio’s answers'))('the studio', () => {
  const open = useStudio();

  test('gives the result of the command that it shows, to the last bit', async ({ desk }) => {
    const points = await desk.output('generate clustered --n 400 --seed 5');
    desk.write('points.csv', points);
    const studio = await open();
    await studio.choose({ 'points.csv': points });
    await studio.page.getByLabel('Sites to open').fill('9');
    await studio.fill('Seed', 7);
    await studio.page.getByRole('button', { name: 'Solve' }).click();
    await studio.finished();

    const command = await studio.commandAt(desk);
    expect(JSON.parse(desk.read('points-config.json'))).toEqual({ format: 1, open: 9, seed: 7 });
    const expected = JSON.parse(await desk.output(`${command} --json --out plan.csv`));
    expect(withoutTiming(await studio.result())).toEqual(withoutTiming(expected));
    expect((await studio.download('Plan as CSV')).text).toBe(desk.read('plan.csv'));
    expect((await studio.download('Plan as Excel')).text).toContain('xl/workbook.xml');
    expect((await studio.download('Report')).text).toContain('400 places');
  });

  test.runIf(isThorough)('gives the same coarse to fine', async ({ desk }) => {
    const points = await desk.output('generate clustered --n 9000');
    desk.write('points.csv', points);
    const studio = await open();
    await studio.choose({ 'points.csv': points });
    await studio.page.getByLabel('Sites to open').fill('4');
    const [expected] = await Promise.all([
      desk.solve(['points.csv', '--open', '4']),
      studio.solve(),
    ]);
    expect(expected.protocol.nodes).toBe(500);
    expect(withoutTiming(await studio.result())).toEqual(withoutTiming(expected));
  });

  test.runIf(isThorough)('gives the same for the example, on the globe', async ({ desk }) => {
    const studio = await open();
    await studio.button('Try the example').click();
    const [expected] = await Promise.all([desk.solve([CITIES, '--open', '12']), studio.solve()]);
    expect(withoutTiming(await studio.result())).toEqual(withoutTiming(expected));
    expect((await studio.download('Input')).text).toBe(readFileSync(CITIES, 'utf8'));
  });

  test.runIf(runsInFull('the studio’s search on a large input'))(
    'draws the plan while it improves, and stops with the best so far',
    async ({ desk }) => {
      // On a grid the gap stays open, so the search cannot end early.
      const points = await desk.output('generate grid --n 20000');
      desk.write('grid.csv', points);
      const studio = await open();
      await studio.choose({ 'grid.csv': points });
      await studio.button('Solve').click();
      await studio.page.locator('.working #plan-map[aria-busy="false"]').waitFor();
      expect(await studio.text('#summary')).toContain('Proven gap');
      await studio.button('Stop with the best so far').click();
      await studio.finished();
      const result = await studio.result();
      expect(result.status).toBe('time-limit');
      desk.write('result.json', result);
      await desk.output('verify grid.csv result.json');
    },
  );
});
