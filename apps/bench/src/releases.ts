// The released versions, which the benchmarks and the tests build from the repository's history.
import { fileURLToPath } from 'node:url';

export const RELEASES = { first: '3486b6e', second: '58bc59f' } as const;

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** The commands that make `checkout` a built copy of a commit. */
export const buildSteps = (commit: string, checkout: string) => [
  { file: 'git', words: ['clone', '--quiet', '--no-checkout', '.', checkout], cwd: ROOT },
  { file: 'git', words: ['checkout', '--quiet', commit], cwd: checkout },
  { file: process.execPath, words: ['scripts/set-up.js'], cwd: checkout },
];
