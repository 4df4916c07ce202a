import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Keeps the browser from calling home, which tests neither need nor may be able to do. */
const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const MISSING = 'Chromium was not found: put it on PATH, or set CHROMIUM to its full path.';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findChromium(): string | undefined {
  const { CHROMIUM, PATH = '' } = process.env;
  if (CHROMIUM) {
    if (isExecutable(CHROMIUM)) return CHROMIUM;
    throw new Error(`CHROMIUM is set to ${CHROMIUM}, which is not an executable file.`);
  }
  const folders = PATH.split(delimiter);
  return COMMANDS.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

/** For `describe.runIf`. Without a browser it says what is skipped, and in CI it throws. */
export function hasChromium(tests: string): boolean {
  if (findChromium()) return true;
  if (process.env.CI === 'true') throw new Error(`Cannot test ${tests}. ${MISSING}`);
  // Vitest hides the console output of a file whose tests are all skipped.
  process.stderr.write(`Skipped the browser tests of ${tests}. ${MISSING}\n`);
  return false;
}

/** Starts a headless browser. The caller closes it. */
export async function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(MISSING);
  return chromium.launch({ executablePath, args: OFFLINE_FLAGS });
}
