import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { writeAtomically } from '@roundtable/formats';
import { renderStudio } from '@roundtable/studio';
import { EXIT } from '../failure.js';
import type { SettingsOf } from '../flags/kinds.js';
import type { studioFlags } from '../flags/others.js';
import { columnFlags, readingFlags } from '../flags/reading.js';
import { roadFlags } from '../flags/roads.js';
import { problemFlags, searchFlags } from '../flags/solving.js';
import { checkFiles, checkPageName } from '../outputs.js';
import { print, warn } from '../terminal/output.js';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

export async function run({ out }: SettingsOf<typeof studioFlags>): Promise<number> {
  const path = out ?? 'studio.html';
  await checkFiles([path], []);
  checkPageName(path);
  const { sitesSheet, suppliersSheet } = problemFlags;
  const page = renderStudio({
    solving: { ...problemFlags, ...searchFlags },
    reading: { ...readingFlags, sitesSheet, suppliersSheet, ...roadFlags },
    columns: columnFlags,
  });
  await writeAtomically(path, page);
  print([`Wrote ${path}`]);
  if (out === undefined && process.stdout.isTTY) openInBrowser(path);
  return EXIT.done;
}

/** Does not wait: an opener may last as long as the browser that it starts. */
function openInBrowser(path: string): void {
  const opener = OPENERS[process.platform] ?? 'xdg-open';
  spawn(opener, [resolve(path)], { detached: true, stdio: 'ignore' })
    .on('error', () => warn([`Cannot start ${opener}. Open ${path} in a browser yourself.`]))
    .unref();
}
