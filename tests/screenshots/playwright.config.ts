import { defineConfig } from '@playwright/test';
import browserTests from '../../playwright.config';

// `npm run screenshots` uses the browser tests' set-up, but is no part of `npm test`.
export default defineConfig({
  ...browserTests,
  testDir: '.',
  outputDir: '../../test-results',
  use: { ...browserTests.use, viewport: { width: 1200, height: 780 }, colorScheme: 'light' },
});
