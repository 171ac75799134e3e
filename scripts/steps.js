// The steps that take a fresh clone to a running app. Each is skipped when its result is current.
// They run before anything is installed, so this is plain JavaScript that imports only Node.
import '../bin/require-node.js';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { COMMAND, ROOT, RUNTIME, THREAD } from './bundles.js';

const GENERATED = 'server/store/generated';
const STDERR = 2;

const at = (...path) => join(ROOT, ...path);
const readJson = (...path) => JSON.parse(fs.readFileSync(at(...path), 'utf8'));

/** Runs a program in the project's root and resolves to whether it succeeded. */
export async function run(program, args, { env, stdio = ['ignore', STDERR, STDERR] } = {}) {
  const child = spawn(program, args, {
    cwd: ROOT,
    stdio,
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: '1', ...env },
  });
  const [status] = await once(child, 'exit');
  return status === 0;
}

/** Runs a program like `run`, but collects what it prints, so that the caller can choose to show it. */
export async function runQuietly(program, args, { env } = {}) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'precedent-output-'));
  const file = join(folder, 'output.txt');
  const descriptor = fs.openSync(file, 'a');
  try {
    const succeeded = await run(program, args, { env, stdio: ['ignore', descriptor, descriptor] });
    return { succeeded, output: fs.readFileSync(file, 'utf8') };
  } finally {
    fs.closeSync(descriptor);
    fs.rmSync(folder, { recursive: true });
  }
}

/** Runs a program whose output matters only if it fails. */
async function runOrExplain(program, args, options) {
  const { succeeded, output } = await runQuietly(program, args, options);
  if (!succeeded) console.error(output);
  return succeeded;
}

/** Says what is happening, and keeps saying so, since a first build takes minutes. */
async function step(title, work) {
  const started = Date.now();
  const seconds = () => Math.round((Date.now() - started) / 1000);
  console.error(`${title}...`);
  const ticker = setInterval(() => console.error(`  still working, ${seconds()} s`), 20_000);
  const succeeded = await work().finally(() => clearInterval(ticker));
  if (succeeded) return;
  console.error(`${title} failed. The cause is above.`);
  process.exit(4);
}

function filesUnder(path) {
  const stats = fs.statSync(at(path), { throwIfNoEntry: false });
  if (!stats || path === GENERATED) return [];
  if (!stats.isDirectory()) return [path];
  const names = fs.readdirSync(at(path)).sort();
  return names.flatMap((name) => filesUnder(`${path}/${name}`));
}

/** Does the work unless the stamp, which lies among its results, holds the hash of the sources. */
async function unlessCurrent(stamp, sources, title, work) {
  const hash = createHash('sha256');
  for (const file of [...sources, 'package-lock.json', 'tsconfig.json'].flatMap(filesUnder)) {
    hash.update(`${file}\0`).update(fs.readFileSync(at(file)));
  }
  const digest = hash.digest('hex');
  if (fs.existsSync(at(stamp)) && fs.readFileSync(at(stamp), 'utf8') === digest) return;
  fs.rmSync(at(stamp), { force: true });
  await step(title, work);
  fs.mkdirSync(dirname(at(stamp)), { recursive: true });
  fs.writeFileSync(at(stamp), digest);
}

/** npm writes its own record last, so an install that was interrupted has none. */
function isInstalled() {
  if (!fs.existsSync(at('node_modules/.package-lock.json'))) return false;
  const installed = readJson('node_modules/.package-lock.json').packages;
  const { dependencies, devDependencies } = readJson('package.json');
  return Object.entries({ ...dependencies, ...devDependencies }).every(
    ([name, version]) => installed[`node_modules/${name}`]?.version === version,
  );
}

export async function ensureDependencies() {
  if (isInstalled()) return;
  // No dependency needs its install script, and one of them would try a download.
  const args = ['ci', '--ignore-scripts', '--include=dev', '--include=optional'];
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  await step('Installing dependencies', () => runOrExplain('npm', [...args, ...quiet]));
}

export function ensurePrismaClient() {
  return unlessCurrent(
    `${GENERATED}/.stamp`,
    ['prisma/schema'],
    'Generating the database client',
    () =>
      runOrExplain(
        process.execPath,
        ['node_modules/prisma/build/index.js', 'generate', '--no-hints'],
        {
          // Prisma would first download its schema engine, which generating never runs. Naming any
          // existing program in its place prevents that.
          env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
        },
      ),
  );
}

export async function ensureCommand() {
  await ensurePrismaClient();
  const sources = [
    'server',
    'prisma/schema',
    'package.json',
    'app/api/trpc',
    'scripts/bundles.js',
    'scripts/internal-names.js',
  ];
  await unlessCurrent('dist/.stamp', sources, 'Bundling the command', async () => {
    const { build } = await import('esbuild');
    fs.rmSync(at(COMMAND.outdir), { recursive: true, force: true });
    const results = await Promise.allSettled([build(COMMAND), build(THREAD), build(RUNTIME)]);
    return results.every(({ status }) => status === 'fulfilled');
  });
}

export async function ensureBuild() {
  await ensureCommand();
  const sources = [
    'app',
    'components',
    'server',
    'prisma/schema',
    'package.json',
    'next.config.js',
    'postcss.config.js',
  ];
  // A Turbopack build relies on symbolic links, which `npm pack` drops.
  await unlessCurrent('.next/.stamp', sources, 'Building the pages (a minute or two)', () =>
    runOrExplain(process.execPath, ['node_modules/next/dist/bin/next', 'build', '--webpack'], {
      env: { NODE_ENV: 'production' },
    }),
  );
}
