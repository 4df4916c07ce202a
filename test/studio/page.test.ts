// The page as a planner meets it.

import { describe, expect } from 'vitest';
import { dbf, geoPackage, shp } from '../../packages/formats/test/layer-files.js';
import { LINE } from '../cli/inputs.js';
import { hasChromium } from '../support/chromium.js';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';
import { useStudio } from './studio.js';

describe.runIf(hasChromium('the studio’s page'))('the studio', () => {
  const open = useStudio();

  test.runIf(isThorough)('leads from each error to the control that settles it', async () => {
    const studio = await open();
    const { page } = studio;
    const focused = page.locator(':focus');
    await studio.solve();
    expect(await studio.text('#failure')).toContain('There are no places yet');

    await studio.choose({ 'swapped.csv': 'name,lat,lon\nA,140,35\nB,139,36\n' });
    await page.locator('#unread').getByRole('link', { name: 'Latitude' }).first().click();
    await focused.selectOption('Latitude');
    await page.getByLabel('Role of column lat').selectOption('Longitude');
    await page.getByText('Read 2 places').waitFor();

    await studio.choose({ 'odd.csv': 'name,x,y,boxes\nA,0,0,1\nB,3,4,1\nC,6,8,10\n' });
    await page.getByText('Read 3 places').waitFor();
    expect(await page.getByLabel('Role of column x').inputValue()).toBe('xColumn');
    await page.getByLabel('Role of column boxes').selectOption('Demand');

    await studio.solve();
    expect(await studio.text('#failure')).not.toContain('--');
    await page.locator('#failure').getByRole('link', { name: 'Sites to open' }).click();
    await focused.fill('1');
    await focused.press('Enter');
    expect(await studio.result()).toMatchObject({ open: ['C'], cost: 15 });
  });

  test.runIf(isThorough)('keeps and forbids sites by keyboard alone', async () => {
    const studio = await open();
    const { page } = studio;
    const tabTo = async (selector: string): Promise<void> => {
      for (let presses = 0; presses < 80; presses++) {
        await page.keyboard.press('Tab');
        if (await page.locator(`${selector}:focus`).count()) return;
      }
      throw new Error(`Tab never reaches ${selector}.`);
    };
    const picker = page.waitForEvent('filechooser');
    await tabTo('#set-input');
    await page.keyboard.press('Space');
    const buffer = Buffer.from('name,x,y\nA,0,0\nB,10,0\nC,21,0\n');
    await (await picker).setFiles({ name: 'three.csv', mimeType: 'text/csv', buffer });
    await tabTo('#set-open');
    await page.keyboard.type('1\n');
    await studio.page.locator('#downloads').waitFor();

    await tabTo('#plan-map .surface');
    await page.keyboard.press('Enter');
    await tabTo('#marks button:text("Forbid")');
    await page.keyboard.press('Enter');
    expect(await studio.text('[data-list="forbid"] .chips')).toContain('B');
    await tabTo('#solve');
    await page.keyboard.press('Enter');
    await page.locator('#shown:text("Scenario 2")').waitFor();
    expect((await studio.result()).open).toEqual(['A']);

    await tabTo('#set-keep');
    await page.keyboard.type('c\n\n');
    await page.locator('#shown:text("Scenario 3")').waitFor();
    expect((await studio.result()).open).toEqual(['C']);
  });

  test.runIf(isThorough)('keeps names as text, and fits a phone', async ({ desk }) => {
    const name = `<img src=x onerror=alert(1)></script> --open ${'W'.repeat(60)}`;
    const file = "<i>it's $HOME.csv";
    const viewport = { width: 360, height: 740 };
    const studio = await open({ viewport, hasTouch: true, isMobile: true });
    const { page } = studio;
    await studio.choose({ [file]: `name,x,y,<u>note</u>\n${name},0,0,<u>\nB,1,0,\nC,9,0,\n` });
    await studio.fill('Sites to open', 2);
    await studio.fill('Keep', name);
    await studio.solve();
    await page.getByText('First rows').click();
    for (const part of ['#previews', '.chips li', '#scenarios', '#sites']) {
      expect(await studio.text(part), part).toContain(name);
    }
    expect(await studio.text('#files')).toContain(file);
    expect(await page.locator('img, u, #files i').count()).toBe(0);
    expect(await studio.commandAt(desk)).toContain(
      String.raw`solve '<i>it'\''s $HOME.csv' --config`,
    );
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(viewport.width);

    await studio.fill('Forbid', 'no --open such');
    await studio.solve();
    expect(await studio.text('#failure')).toContain('"no --open such"');
  });

  test.runIf(isThorough)('takes dropped files', async () => {
    const studio = await open();
    await studio.page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([${JSON.stringify(LINE)}], 'line.csv'));
      dataTransfer.items.add(new File(['name,x,y\\nP,1,1\\n'], 'other.csv'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }`);
    await studio.page.getByText('Read 6 clients and 1 candidate site').waitFor();
    await studio.page.getByLabel('What other.csv holds').selectOption('Places');
    await studio.page.getByText('Read 1 client and 6 candidate sites').waitFor();
    await studio.button('Remove line.csv').click();
    expect(await studio.text('#understood:text("1 place")')).toBe('Read 1 place (CSV points).');
  });

  test.runIf(isThorough)(
    'reads a shapefile’s parts, and leaves a GeoPackage to the command',
    async () => {
      const studio = await open();
      await studio.choose({
        'towns.dbf': dbf([{ name: 'A' }, { name: 'B' }]),
        'towns.shp': shp([
          [7, 50],
          [8, 51],
        ]),
      });
      await studio.page.getByText('Read 2 places').waitFor();
      expect(await studio.text('#files strong')).toBe('towns.shp');
      expect(await studio.text('#previews tbody td:first-child')).toBe('A | B');
      const bytes = await geoPackage(4326, { towns: [['A', 1, [7, 50]]] });
      await studio.choose({ 'towns.gpkg': Buffer.from(bytes) });
      expect(await studio.text('#unread')).toContain('only the facloc command reads');
    },
  );

  test.runIf(isThorough)('can fetch nothing, from the page or from its worker', async () => {
    const studio = await open();
    const { page, complaints } = studio;
    await studio.choose({ 'line.csv': LINE });
    await page.getByText('Read 6 places').waitFor();
    // Without the policy this succeeds, even offline.
    const attempt = "fetch('data:,a').then(() => 'fetched', () => 'refused')";
    expect(await page.evaluate(attempt)).toBe('refused');
    expect(await page.workers()[0].evaluate(attempt)).toBe('refused');
    await page.close();
    expect(complaints.splice(0).join()).toContain('Content Security Policy');
  });
});

test('the command writes studio.html unless told otherwise, and only as a page', async ({
  desk,
}) => {
  expect(await desk.output('studio')).toBe('Wrote studio.html\n');
  expect(desk.read('studio.html')).toContain('GeoNames');
  expect(await desk.refusal('studio --out plan.csv')).toContain('End its name in .html');
});
