/** npm run bench -- decisions [sizes] [http] [monitor] [--decisions N] [--built] */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { stopThreads } from '@/server/jobs/threads';
import type { Database } from '@/server/store/database';
import { benchPath } from '../support/peers';
import { withEmbeddedDatabase } from '../support/postgres';
import { type BenchmarkTarget, reportTargets } from '../support/report';
import { measureHttp } from './http';
import { measureMonitor } from './monitor';
import { measureSizes } from './sizes';

/** Decisions are made in the pool's threads, whose code is bundled apart from the suite's. */
function bundleThread(): void {
  const outfile = join(benchPath('..'), 'node_modules/.cache/bench/decisions-thread.mjs');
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

export async function run(args: string[]): Promise<void> {
  const options = {
    decisions: { type: 'string', default: '1000000' },
    built: { type: 'boolean', default: false },
  } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  const parts = new Map<string, (database: Database) => Promise<BenchmarkTarget[]>>([
    ['sizes', measureSizes],
    ['http', (database) => measureHttp(database, values.built)],
    ['monitor', (database) => measureMonitor(database, Number(values.decisions))],
  ]);
  bundleThread();
  const targets: BenchmarkTarget[] = [];
  for (const name of positionals.length > 0 ? positionals : parts.keys()) {
    const measure = parts.get(name);
    if (!measure) throw new Error(`The parts are ${[...parts.keys()].join(', ')}.`);
    targets.push(
      ...(await withEmbeddedDatabase((database) => measure(database).finally(stopThreads))),
    );
  }
  reportTargets(targets);
}
