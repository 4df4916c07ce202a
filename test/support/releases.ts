import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll } from 'vitest';
import { buildSteps } from '../../apps/bench/src/releases.js';

export { RELEASES } from '../../apps/bench/src/releases.js';

const BUILD_MS = 900_000;

/**
 * Builds a release from the repository's history for the tests of one `describe`, and returns a
 * getter of its folder. `RELEASES_FOLDER` may hold built ones instead, each named by its commit.
 */
export function useRelease(commit: string): () => string {
  const { RELEASES_FOLDER: given } = process.env;
  if (given) return () => join(given, commit);
  let checkout = '';
  beforeAll(async () => {
    checkout = mkdtempSync(join(tmpdir(), 'roundtable-release-'));
    for (const { file, words, cwd } of buildSteps(commit, checkout)) {
      await promisify(execFile)(file, words, { cwd });
    }
  }, BUILD_MS);
  afterAll(() => rmSync(checkout, { recursive: true, force: true }));
  return () => checkout;
}
