import { defineConfig } from 'vitest/config';

// No test measures time. The limits are generous, so that only a real hang fails on a busy machine.
export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 45_000, interval: 50 } },
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: 'unit', include: ['{apps,libs}/**/*.test.{ts,tsx}'], exclude: ['apps/e2e/**'] } },
      {
        extends: true,
        test: { name: 'e2e', include: ['apps/e2e/**/*.test.ts'], globalSetup: 'apps/e2e/src/support/global-setup.ts' },
      },
    ],
  },
});
