import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../../../../test/support/chromium.js';

export type Open = (
  html: string,
  options?: BrowserContextOptions,
  fragment?: string,
) => Promise<Page>;

export const phone: BrowserContextOptions = {
  viewport: { width: 360, height: 740 },
  hasTouch: true,
  isMobile: true,
};

export const projector: BrowserContextOptions = { viewport: { width: 1280, height: 720 } };

/** Opens pages from disk, as users do. Any error or request from a page fails its test. */
export function useBrowser(): Open {
  const complaints: string[] = [];
  let browser: Browser;
  let folder: string;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'viewer-'));
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    rmSync(folder, { recursive: true });
    await browser?.close();
  });
  return async (html, options, fragment = '') => {
    const file = pathToFileURL(join(folder, 'page.html'));
    writeFileSync(file, html);
    const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, ...options });
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('request', (request) => request.url() !== file.href && complaints.push(request.url()));
    await page.goto(file.href + fragment);
    await drawn(page);
    return page;
  };
}

/** Waits until no map has a picture pending. */
export async function drawn(page: Page): Promise<void> {
  await page.waitForFunction(() => !document.querySelector('.map:not([aria-busy="false"])'));
}

export async function textOf(page: Page, selector: string): Promise<string> {
  await drawn(page);
  const texts = await page.locator(selector).allInnerTexts();
  return texts.join(' | ').replace(/\s+/g, ' ').trim();
}

/** The text of a page's markup, for what needs no browser. */
export function wordsOf(page: string): string {
  const [main = ''] = /<main>.*<\/main>/s.exec(page) ?? [];
  return main
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');
}

export async function centreOf(target: Locator): Promise<[number, number]> {
  await target.scrollIntoViewIfNeeded();
  const box = await target.boundingBox();
  if (!box) throw new Error('The element is not displayed.');
  return [box.x + box.width / 2, box.y + box.height / 2];
}

/** How many pixels of a map are close to one of the style sheet's colours. */
export async function pixelsIn(page: Page, map: string, colour: string): Promise<number> {
  await drawn(page);
  return page.locator(`${map} canvas`).evaluate((canvas: HTMLCanvasElement, name) => {
    const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim();
    const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    const data =
      canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    let count = 0;
    for (let at = 0; at < data.length; at += 4) {
      const matches = wanted.every((value, channel) => Math.abs(data[at + channel] - value) < 4);
      if (matches && data[at + 3] > 128) count++;
    }
    return count;
  }, colour);
}

/** Clicks the button that saves a pane's picture, and returns the file. */
export async function savedFrom(page: Page, pane: string): Promise<{ name: string; svg: string }> {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.locator(`${pane} .save`).click(),
  ]);
  return { name: download.suggestedFilename(), svg: readFileSync(await download.path(), 'utf8') };
}
