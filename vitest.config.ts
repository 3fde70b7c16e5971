import { defineConfig } from 'vitest/config';

const SUPPORT = 'apps/e2e/src/support';

// No test measures time. The limits are generous, so that only a real hang fails on a busy machine.
export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    teardownTimeout: 120_000,
    expect: { poll: { timeout: 45_000, interval: 50 } },
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{apps,libs,scripts}/**/*.test.{ts,tsx}'],
          exclude: ['apps/e2e/**', '**/*.db.test.ts'],
        },
      },
      {
        extends: true,
        test: { name: 'db', include: ['{apps,libs}/**/*.db.test.ts'], globalSetup: `${SUPPORT}/cluster.setup.ts` },
      },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['apps/e2e/**/*.test.ts'],
          globalSetup: [`${SUPPORT}/build.setup.ts`, `${SUPPORT}/cluster.setup.ts`],
          setupFiles: `${SUPPORT}/cleanup.setup.ts`,
        },
      },
    ],
  },
});
