// Drives the page that the built command writes, from disk and with the network off.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Result } from '@roundtable/facility-location';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { Desk } from '../support/facloc.js';

export class Studio {
  /** Errors of the page, and whatever it asked the network for. */
  readonly complaints: string[] = [];

  constructor(readonly page: Page) {}

  static async open(browser: Browser, path: string, options?: BrowserContextOptions) {
    const viewport = { width: 1280, height: 900 };
    const studio = new Studio(await browser.newPage({ viewport, offline: true, ...options }));
    const { page, complaints } = studio;
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (line) => line.type() === 'error' && complaints.push(line.text()));
    page.on('request', (sent) => !/^(file|blob):/.test(sent.url()) && complaints.push(sent.url()));
    await page.goto(pathToFileURL(path).href);
    return studio;
  }

  /** Gives files by their names and contents. */
  async choose(files: Record<string, string | Buffer>): Promise<void> {
    const given = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: 'application/octet-stream',
      buffer: Buffer.from(content),
    }));
    await this.page.locator('input[type="file"]').first().setInputFiles(given);
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** Opens the part of the form that holds a field, as a user would, and fills it. */
  async fill(label: string, value: string | number): Promise<void> {
    const field = this.page.getByLabel(label, { exact: true }).and(this.page.locator('input'));
    await this.unfold(field);
    await field.fill(`${value}`);
  }

  async unfold(field: Locator): Promise<void> {
    const closed = field.locator('xpath=ancestor::details[not(@open)]/summary');
    while ((await closed.count()) > 0) await closed.first().click();
  }

  async finished(): Promise<void> {
    await this.page.locator('body:not(.working)').waitFor();
  }

  async solve(): Promise<void> {
    await this.button('Solve').click();
    await this.finished();
  }

  async text(selector: string): Promise<string> {
    await this.page.locator(selector).first().waitFor();
    return (await this.page.locator(selector).allInnerTexts()).join(' | ').replace(/\s+/g, ' ');
  }

  async download(label: string): Promise<{ name: string; bytes: Buffer; text: string }> {
    const [saved] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(label).click(),
    ]);
    const bytes = readFileSync(await saved.path());
    return { name: saved.suggestedFilename(), bytes, text: bytes.toString() };
  }

  async result(): Promise<Result> {
    expect(await this.page.locator('#failure').textContent()).toBe('');
    return JSON.parse((await this.download('Result as JSON')).text);
  }

  /** Saves the config beside the files on the desk, and gives the arguments of the shown command. */
  async commandAt(desk: Desk): Promise<string> {
    const { name, text } = await this.download('Config');
    desk.write(name, text);
    return (await this.text('#downloads code')).replace(/^facloc /, '');
  }
}

/** Any complaint that a test leaves fails it. */
export function useStudio(): (options?: BrowserContextOptions) => Promise<Studio> {
  const opened: Studio[] = [];
  let browser: Browser;
  let desk: Desk;
  beforeAll(async () => {
    desk = new Desk();
    [browser] = await Promise.all([launchChromium(), desk.output('studio --out studio.html')]);
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(opened.splice(0).flatMap(({ complaints }) => complaints)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await desk.clear();
  });
  return async (options) => {
    const studio = await Studio.open(browser, join(desk.folder, 'studio.html'), options);
    opened.push(studio);
    return studio;
  };
}
