import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', '{examples/test,test}/**/*.test.ts'],
    // Built packages load natively, as they do for users and in worker threads.
    server: { deps: { external: [/\/dist\//] } },
    // Many tests wait for other processes, so even two cores have room for two files.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // A guard against hangs, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
