import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasChromium, launchChromium } from '../support/chromium.js';
import { ROOT } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

/** Runs as it is in Node and in a page. */
const PROGRAM = `
  import { run } from '@roundtable/core';
  import { generateGraph } from '@roundtable/metrics';
  import { rulingSets } from '@roundtable/protocols';
  import { memory } from '@roundtable/transport-memory';
  import { total } from './total.ts';

  const transport = memory({ hosts: 3 });
  const instance = generateGraph('gnp', { n: 200 });
  export default [
    await run(total, { n: 4, transport }),
    await run(rulingSets['super-fast'].onGraph, { instance, transport }),
  ];`;

describe.runIf(hasChromium('the memory transport'))('in Chromium', () => {
  test.runIf(isThorough)('the memory transport gives what it gives in Node', async () => {
    // For a browser, esbuild refuses any import of Node's own modules.
    const { outputFiles } = await build({
      stdin: { contents: PROGRAM, resolveDir: join(ROOT, 'test/install/fixtures/consumer/src') },
      bundle: true,
      platform: 'browser',
      format: 'esm',
      write: false,
    });
    const url = `data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString('base64')}`;
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const inPage = await page.evaluate(`import('${url}').then((program) => program.default)`);

    expect(inPage).toMatchObject([{ outputs: [10, 10, 10, 10], rounds: 1 }, {}]);
    expect(inPage).toEqual((await import(/* @vite-ignore */ url)).default);
  });
});
