import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', '{examples/test,test}/**/*.test.ts'],
    // Built packages load natively, as they do for users and in worker threads.
    server: { deps: { external: [/\/dist\//] } },
    // A guard against hangs, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
