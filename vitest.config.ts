import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const TESTS = join(import.meta.dirname, 'tests');

/**
 * Loading the workspace's modules takes longer than most unit tests, so their files share them.
 * A file that replaces a module or the clock gets modules of its own.
 */
const MOCKING = readdirSync(TESTS, { recursive: true, encoding: 'utf8' })
  .filter((file) => /(?<!\.db)\.test\.ts$/.test(file) && !file.startsWith('system'))
  .filter((file) => /vi\.(mock|useFakeTimers|stub)/.test(readFileSync(join(TESTS, file), 'utf8')))
  .map((file) => `tests/${file}`);

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    testTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['tests/**/*.test.ts'],
          exclude: ['**/*.db.test.ts', 'tests/system/**', ...MOCKING],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'unit-with-mocks', include: MOCKING } },
      {
        extends: true,
        test: {
          name: 'db',
          include: ['tests/**/*.db.test.ts'],
          globalSetup: ['tests/support/thread-bundle.ts', 'tests/support/postgres-server.ts'],
          hookTimeout: 120_000,
        },
      },
      {
        // Real processes of the production build. They have the machine to themselves, at the end.
        extends: true,
        test: {
          name: 'system',
          include: ['tests/system/*.test.ts'],
          globalSetup: ['tests/support/current-build.ts', 'tests/support/postgres-server.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 240_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
