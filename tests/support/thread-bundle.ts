import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT, RUNTIME, THREAD } from '../../scripts/bundles.js';

/** Threads and exports use bundles, so each run of the database tests makes its own from today's source. */
export default async function setup() {
  const outfile = join(ROOT, 'node_modules', '.cache', 'precedent', `thread-${process.pid}.mjs`);
  const runtime = outfile.replace(/thread(-\d+)\.mjs$/, 'runtime$1.js');
  await Promise.all([build({ ...THREAD, outfile }), build({ ...RUNTIME, outfile: runtime })]);
  process.env.PRECEDENT_RUNTIME_FILE = runtime;
  process.env.PRECEDENT_THREAD_FILE = outfile;
  return () => [outfile, runtime].forEach((file) => rmSync(file, { force: true }));
}
