// `npm run dev`. Next reloads the pages and the API by itself. This keeps the rest current: it
// rebundles the threads and the job worker, restarts what has changed, and applies new migrations.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, rmSync, watch, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { context } from 'esbuild';
import { openEmbeddedPostgres } from '../../server/cli/postgres/embedded';
import { runService } from '../../server/cli/service';
import { readEnvironment } from '../../server/environment';
import { migrate } from '../../server/store/migrate';
import { FOR_NODE, ROOT, RUNTIME, THREAD } from '../bundles.js';
import { run } from '../steps.js';

/** Saves come in bursts, and each restart costs a second. */
const SETTLE_MS = 1500;

/** Runs the work once things have settled, and never twice at the same time. */
function settled(work) {
  let queue = Promise.resolve();
  let timer;
  return () => {
    timer ??= setTimeout(() => {
      queue = queue
        .then(() => ((timer = undefined), work()))
        .catch((error) => console.error(error.message));
    }, SETTLE_MS);
  };
}

/** A process that comes back whenever it ends, until it is stopped. */
function keepRunning(file) {
  let child;
  let stopped = false;
  const running = (async () => {
    while (!stopped) {
      child = spawn(process.execPath, ['--enable-source-maps', file], {
        cwd: ROOT,
        stdio: 'inherit',
      });
      const [status] = await once(child, 'exit');
      if (status !== 0 && !stopped) await sleep(5000);
    }
  })();
  return {
    restart: () => child.kill(),
    stop: () => ((stopped = true), child.kill(), running),
  };
}

/** Rebuilds on change. After an error, which esbuild prints, the last good bundle stays. */
async function watchBundle(options, onChange) {
  let written;
  const keep = ({ errors, outputFiles }) => {
    if (errors.length > 0) return;
    const [{ path, contents }] = outputFiles;
    const hash = createHash('sha256').update(contents).digest('hex');
    if (hash === written) return;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
    rmSync(join(ROOT, 'dist/.stamp'), { force: true });
    if (written) onChange();
    written = hash;
  };
  const plugins = [{ name: 'keep', setup: (build) => build.onEnd(keep) }];
  const bundle = await context({ ...options, write: false, plugins });
  await bundle.rebuild().catch(() => {});
  await bundle.watch({ delay: 300 });
  return bundle;
}

function entry(name) {
  return { ...FOR_NODE, entryPoints: [`scripts/dev/${name}.ts`], outfile: `dist/dev-${name}.js` };
}

await runService(async (onStop) => {
  const { DATABASE_URL, PRECEDENT_DATA } = readEnvironment();
  if (!DATABASE_URL) {
    const embedded = await openEmbeddedPostgres(PRECEDENT_DATA, { onTrouble: console.error });
    onStop(embedded.release);
    process.env.DATABASE_URL = embedded.url;
  }
  await migrate(process.env.DATABASE_URL);

  const restartWorker = settled(() => worker.restart());
  const restartWeb = settled(() => web.restart());
  const bundles = [
    await watchBundle(THREAD, () => {}),
    await watchBundle(RUNTIME, () => {}),
    await watchBundle(entry('worker'), restartWorker),
    await watchBundle(entry('web'), () => {}),
  ];
  onStop(() => Promise.all(bundles.map((bundle) => bundle.dispose())));
  const worker = keepRunning(entry('worker').outfile);
  const web = keepRunning(entry('web').outfile);
  onStop(() => Promise.all([worker.stop(), web.stop()]));

  // Restarting Next is slow, so it is done only for what Next cannot reload.
  watch(join(ROOT, 'server/cli/web'), restartWeb);
  const update = settled(async () => {
    await run(process.execPath, ['scripts/generate.js']);
    for (const name of await migrate(process.env.DATABASE_URL)) console.error(`Applied ${name}.`);
    restartWeb();
  });
  watch(join(ROOT, 'prisma'), { recursive: true }, update);
});
