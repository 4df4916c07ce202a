import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These change nothing in their process, so their files can share one and load the code once. */
const PURE = 'packages/{facility-location,formats,lab,metrics,protocols}/test/**/*.test.ts';

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'pure', include: [PURE], isolate: false } },
      {
        extends: true,
        test: {
          name: 'isolated',
          include: ['{packages,apps}/*/test/**/*.test.ts', '{examples/test,test}/**/*.test.ts'],
          exclude: [PURE],
        },
      },
    ],
    // Built packages load natively, as they do for users and in worker threads.
    server: { deps: { external: [/\/dist\//] } },
    // Many tests wait for other processes, so even two cores have room for two files.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // A guard against hangs, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
