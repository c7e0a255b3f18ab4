import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root: string = fileURLToPath(new URL('.', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@residua\/(\w+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^residua$/, replacement: `${root}entries/index.ts` },
      { find: /^residua\/(\w+)$/, replacement: `${root}entries/$1.ts` },
    ],
  },
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    globalSetup: ['scripts/validators.mjs'],
    setupFiles: ['test/setup.ts'],
    // Loading every package again for each file would take longer than the tests.
    isolate: false,
    maxWorkers: 2,
    testTimeout: process.env.RESIDUA_DEEP ? 3_600_000 : 120_000,
    hookTimeout: 120_000,
  },
});
