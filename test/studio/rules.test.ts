// The rules of a network in the form.

import { describe, expect } from 'vitest';
import { NETWORK } from '../cli/inputs.js';
import { hasChromium } from '../support/chromium.js';
import { test, withoutTiming } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';
import { useStudio } from './studio.js';

describe.runIf(isThorough && hasChromium('the studio’s rules'))('the studio', () => {
  const open = useStudio();
  const { 'suppliers.csv': _, ...unsupplied } = NETWORK;

  test('asks for suppliers, handling and groups, as the command does', async ({ desk }) => {
    for (const [name, content] of Object.entries(NETWORK)) desk.write(name, content);
    const studio = await open();
    expect(await studio.page.locator('#more-rules > summary').isVisible()).toBe(false);
    await studio.choose(NETWORK);
    await studio.page.getByLabel('Role of column region').selectOption('Group');
    await studio.page.getByLabel('Role of column fee').selectOption('Handling cost');
    await studio.page.locator('#doubts a:text("At most, in each group")').click();
    await studio.page.keyboard.type('1');
    await studio.fill('Cost of inbound travel', 0.1);
    await studio.solve();
    expect(await studio.text('#rules li')).toContain('in "outer" binds');
    expect(await studio.text('#sites tbody tr')).toMatch(/West outer .*Mill/);
    const repeated = JSON.parse(await desk.output(`${await studio.commandAt(desk)} --json`));
    expect(withoutTiming(await studio.result())).toEqual(withoutTiming(repeated));
  });

  test('takes several service levels, and no half of one', async () => {
    const studio = await open();
    await studio.choose(unsupplied);
    await studio.page.getByLabel('Fewest sites').check();
    const inputs = studio.page.locator('.level input');
    await studio.unfold(inputs.first());
    for (const [at, value] of ['80', '10', '100'].entries()) await inputs.nth(at).fill(value);
    await studio.solve();
    expect(await studio.text('#failure')).toContain('both a share and a distance');
    await inputs.nth(3).fill('50');
    await studio.solve();
    expect(await studio.result()).toMatchObject({ cost: 2, rules: [{ limit: 0.8 }, { limit: 1 }] });
    expect(await studio.text('#scenarios td')).toContain('Service level: 80% within 10');
  });

  test('shows the cost of a site under any goal once there is a budget', async () => {
    const studio = await open();
    await studio.choose({ 'towns.csv': NETWORK['towns.csv'] });
    await studio.page.getByLabel('Most people within reach').check();
    expect(await studio.page.locator('#set-openingCost').isVisible()).toBe(false);
    await studio.fill('Budget for new sites', 15);
    await studio.fill('Cost of a site', 10);
    await studio.fill('Reach', 10);
    await studio.solve();
    expect(await studio.result()).toMatchObject({ cost: 10, open: { length: 1 } });
  });
});
