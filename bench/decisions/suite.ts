/** npm run bench -- decisions [sizes] [http] [monitor] [--decisions N] [--built] */
import { parseArgs } from 'node:util';
import { stopThreads } from '@/server/jobs/threads';
import type { Database } from '@/server/store/database';
import { withEmbeddedDatabase } from '../support/postgres';
import { type BenchmarkTarget, reportTargets } from '../support/report';
import { bundleThread } from '../support/threads';
import { measureHttp } from './http';
import { measureMonitor } from './monitor';
import { measureSizes } from './sizes';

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
