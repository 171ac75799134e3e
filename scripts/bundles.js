import { join } from 'node:path';
import { INTERNAL_NAMES } from './internal-names.js';

export const ROOT = join(import.meta.dirname, '..');

/** What every bundle for Node shares. Dependencies stay in node_modules. */
export const FOR_NODE = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
};

/** Split, so that each command loads only its own code. */
export const COMMAND = {
  ...FOR_NODE,
  entryPoints: ['server/cli/main.ts'],
  outdir: 'dist/cli',
  splitting: true,
};

/** What the thread pool runs: proving and learning. */
export const THREAD = {
  ...FOR_NODE,
  entryPoints: ['server/jobs/thread.ts'],
  outfile: 'dist/thread.js',
};

/** The code in a release's exported JavaScript. It imports nothing, and runs in browsers too. */
export const RUNTIME = {
  absWorkingDir: ROOT,
  entryPoints: ['server/runtime/open-release.ts'],
  outfile: 'dist/runtime.js',
  bundle: true,
  platform: 'neutral',
  format: 'iife',
  globalName: 'precedentRuntime',
  target: 'es2023',
  minify: true,
  charset: 'utf8',
  mangleProps: new RegExp(`^(${INTERNAL_NAMES.join('|')})$`),
  logLevel: 'warning',
};
