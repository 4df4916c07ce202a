// Questions beyond the lowest cost, and their answers side by side.

import { describe, expect } from 'vitest';
import { asText, LINE, randomMatrix } from '../cli/inputs.js';
import { hasChromium } from '../support/chromium.js';
import { test, withoutTiming } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';
import { useStudio } from './studio.js';

describe.runIf(hasChromium('the studio’s questions'))('the studio', () => {
  const open = useStudio();

  test.runIf(isThorough)(
    'answers each goal, and keeps the answers side by side',
    async ({ desk }) => {
      desk.write('line.csv', LINE);
      const studio = await open();
      await studio.choose({ 'line.csv': LINE });
      await studio.fill('Sites to open', 1);
      await studio.fill('Reach', 1);
      for (const [goal, objective, cost] of [
        ['Most people within reach', 'coverage', 3],
        ['Fewest sites', 'fewest', 2],
        ['Shortest worst trip', 'worst', 100],
      ] as const) {
        await studio.page.getByLabel(goal).check();
        if (objective === 'worst') await studio.fill('Reach', '');
        await studio.solve();
        expect(await studio.result()).toMatchObject({ objective, cost });
      }
      expect(await studio.text('#scenarios tr:has(th:text-is("Open sites")) td')).toBe('1 | 2 | 1');

      await studio.button('Scenario 2').click();
      await studio.page.locator('#shown:text("Scenario 2")').waitFor();
      const repeated = JSON.parse(await desk.output(`${await studio.commandAt(desk)} --json`));
      expect(repeated).toMatchObject({ objective: 'fewest', open: ['B', 'E'] });
      await studio.button('Remove Scenario 2').click();
      await studio.page.locator('#shown:text("Scenario 3")').waitFor();
      expect(await studio.text('#scenarios thead .link')).toBe('Scenario 1 | Scenario 3');
    },
  );

  test.runIf(isThorough)('takes a second file, capacities and today’s sites', async ({ desk }) => {
    const depots = 'name,x,y,cost,capacity\nWest,1001,0,5,2\nMid,1050,0,5,9\nEast,1101,0,5,9\n';
    desk.write('line.csv', LINE);
    desk.write('depots.csv', depots);
    const studio = await open();
    await studio.choose({ 'depots.csv': depots, 'line.csv': LINE });
    await studio.fill('Cost of travel', 2);
    await studio.page.getByLabel("Use the file's capacities").check();
    await studio.fill("Today's sites", 'mid');
    await studio.solve();
    const result = await studio.result();
    expect(result).toMatchObject({ open: ['West', 'Mid', 'East'], baseline: { open: ['Mid'] } });
    const expected = JSON.parse(await desk.output(`${await studio.commandAt(desk)} --json`));
    expect(withoutTiming(result)).toEqual(withoutTiming(expected));
  });

  test.runIf(isThorough)('keeps the sites of a file that is named as existing', async () => {
    const studio = await open();
    await studio.choose({
      'existing_customers.csv': 'name,x,y\nA,0,0\nB,9,0\n',
      'existing_sites.csv': 'name,x,y\nOld,50,50\n',
      'candidates.csv': 'name,x,y\nNew,1,1\n',
    });
    await studio.fill('Sites to open', 1);
    await studio.solve();
    expect((await studio.result()).open).toEqual(['Old']);
  });

  test.runIf(isThorough)('joins files of sites, and follows its warnings', async ({ desk }) => {
    const files = {
      'towns.csv': 'name,lat,lon,demand\nA,50,8,5\nB,50.01,8,3\nC,50.2,8,4\n',
      'sites-old.csv': 'name,lat,lon,status\nOld,50.1,8,required\n',
      'sites-new.csv': 'name,lat,lon\nSouth,50.005,8\nNorth,50.2,8\n',
    };
    for (const [name, text] of Object.entries(files)) desk.write(name, text);
    const studio = await open();
    await studio.choose(files);
    await studio.page.getByLabel('Most people within reach').check();
    await studio.fill('Sites to open', 2);
    await studio.fill('Reach', 800);
    await studio.page.locator('#doubts li:has-text("set Reach (800m)")').waitFor();
    await studio.fill('Reach', '800m');
    await studio.page.locator('#doubts li:has-text("Reach")').waitFor({ state: 'detached' });
    await studio.page.locator('#doubts a:has-text("Must stay open")').click();
    await studio.page.locator('select:focus').selectOption('Must stay open');
    await studio.solve();
    const result = await studio.result();
    expect(result).toMatchObject({ open: ['Old', 'South'], cost: 4, warnings: [] });
    const expected = JSON.parse(await desk.output(`${await studio.commandAt(desk)} --json`));
    expect(withoutTiming(result)).toEqual(withoutTiming(expected));

    await studio.page.getByLabel('What sites-new.csv holds').selectOption('Sites that stay open');
    await studio.fill('Sites to open', 3);
    await studio.solve();
    expect(JSON.parse((await studio.download('Config')).text)).toMatchObject({
      keepSites: './sites-new.csv',
      keep: ['Old', 'South', 'North'],
    });
  });

  test.runIf(isThorough)(
    'draws the curve of the command’s sweep, and shows each of its plans',
    async ({ desk }) => {
      const matrix = asText(randomMatrix(20, 100, 0));
      desk.write('matrix.csv', matrix);
      const studio = await open();
      await studio.choose({ 'matrix.csv': matrix });
      await studio.fill('to', 5);
      await studio.button('Draw the curve').click();
      await studio.page.locator('#sweep').getByRole('button', { name: '4' }).click();
      await studio.page.locator('#scenarios .shown:has-text("Sites to open: 4")').waitFor();
      const { results } = JSON.parse(await desk.output(`${await studio.commandAt(desk)} --json`));
      expect(results).toHaveLength(5);
      expect(withoutTiming(await studio.result())).toEqual(withoutTiming(results[3]));
    },
  );
});
