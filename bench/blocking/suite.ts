/**
 * npm run bench -- blocking [busy] [export] [--seconds N] [--cases N] [--built]: whether long work
 * holds up decisions and answers, on the production build. `--built` takes the build as it is.
 */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { Database } from '@/server/store/database';
import { startApp } from '@/tests/support/processes';
import { benchPath } from '../support/peers';
import { withEmbeddedDatabase } from '../support/postgres';
import { type BenchmarkTarget, reportTargets } from '../support/report';
import { type App, measureBusyApp } from './busy';
import { measureExports } from './exporting';

const PARTS = ['busy', 'export'];

const serve =
  ({ url }: Database) =>
  async <Result>(work: (app: App) => Promise<Result>): Promise<Result> => {
    const app = await startApp({ DATABASE_URL: url }, [], benchPath('../bin/precedent.js'));
    return work(app).finally(() => app.stop());
  };

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      seconds: { type: 'string', default: '15' },
      cases: { type: 'string', default: '200000' },
      built: { type: 'boolean' },
    },
  });
  const parts = positionals.length > 0 ? positionals : PARTS;
  if (!parts.every((part) => PARTS.includes(part)))
    throw new Error(`The parts are ${PARTS.join(', ')}.`);
  if (!existsSync('/proc/self/status'))
    return console.log('This suite reads the app’s memory from /proc, so it runs on Linux only.');
  if (!values.built)
    spawnSync(process.execPath, [benchPath('../scripts/build.js')], { stdio: 'inherit' });

  const targets: BenchmarkTarget[] = [];
  async function measure(part: string, work: (database: Database) => Promise<BenchmarkTarget[]>) {
    if (parts.includes(part)) targets.push(...(await withEmbeddedDatabase(work)));
  }
  await measure('busy', (database) =>
    serve(database)((app) => measureBusyApp(database, app, Number(values.seconds))),
  );
  await measure('export', (database) =>
    measureExports(database, serve(database), Number(values.cases)),
  );
  reportTargets(targets);
}
