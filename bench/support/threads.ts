import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { benchPath } from './peers';

/** Tasks run in the pool's threads, whose code is bundled apart from the suite's. */
export function bundleThread(): void {
  const outfile = join(benchPath('..'), 'node_modules/.cache/bench/thread.mjs');
  buildSync({
    entryPoints: [benchPath('../server/jobs/thread.ts')],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  process.env.PRECEDENT_THREAD_FILE = outfile;
}
