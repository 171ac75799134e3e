// `npm test`: sets up what is missing, runs every check even after one has failed, and counts.
// Most checks keep about one core busy, so they run in two lanes side by side.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureBuild, ensureCommand, ensureDependencies, runQuietly } from './steps.js';

const reports = mkdtempSync(join(tmpdir(), 'precedent-reports-'));
const single = (succeeded) => ({ passed: Number(succeeded), failed: 0, skipped: 0 });

function describeVitest(title, projects) {
  const report = join(reports, `${projects[0]}.json`);
  return {
    title,
    command: [
      ...['vitest', 'run', ...projects.map((project) => `--project=${project}`)],
      ...['--reporter=default', '--reporter=json', `--outputFile=${report}`],
    ],
    report,
    count: (results) => ({
      passed: results.numPassedTests,
      failed: results.numFailedTests,
      skipped: results.numPendingTests + results.numTodoTests,
    }),
  };
}

const FORMAT = { title: 'Format', command: ['prettier', '--check', '--log-level=warn', '.'] };
const TYPES = { title: 'Types', command: ['tsc', '--noEmit'] };
const LINT = { title: 'Lint', command: ['eslint', '--max-warnings=0', '.'] };
const UNIT = describeVitest('Unit tests', ['unit', 'unit-with-mocks']);
const DATABASE = describeVitest('Database tests', ['db']);
const SYSTEM = describeVitest('System tests', ['system']);
const BROWSER = {
  title: 'Browser tests',
  command: ['playwright', 'test', '--reporter=list,json'],
  report: join(reports, 'playwright.json'),
  count: ({ stats }) => ({
    passed: stats.expected,
    failed: stats.unexpected + stats.flaky,
    skipped: stats.skipped,
  }),
};

const results = [];
const running = new Set();
setInterval(() => console.log(`Running: ${[...running].join(', ') || 'set-up'}`), 60_000).unref();

/** Prints a check's output when it ends, so that the two lanes do not mix their lines. */
async function perform({ title, command: [tool, ...args], report, count }) {
  running.add(title);
  const started = Date.now();
  const { succeeded, output } = await runQuietly(`node_modules/.bin/${tool}`, args, {
    env: { PRECEDENT_TEST_BUILT: '1', PLAYWRIGHT_JSON_OUTPUT_FILE: BROWSER.report },
  });
  running.delete(title);
  const seconds = Math.round((Date.now() - started) / 1000);
  console.log(`\n== ${title}\n${output}`);
  const counts =
    report && existsSync(report)
      ? count(JSON.parse(readFileSync(report, 'utf8')))
      : single(succeeded);
  // A runner can fail with no failed test, as when a file does not load.
  results.push({ title, seconds, ...counts, failed: Math.max(counts.failed, Number(!succeeded)) });
}

await ensureDependencies();
await ensureCommand();
const built = ensureBuild();
// These wait for the build, which writes types of its own. Whichever lane is free takes the next.
const shared = [DATABASE, LINT, TYPES, FORMAT];
async function runLane(first) {
  await first;
  await built;
  while (shared.length > 0) await perform(shared.shift());
}
await Promise.all([runLane(perform(UNIT)), runLane(built.then(() => perform(BROWSER)))]);
// These kill and restart real processes against deadlines, so they have the machine to themselves.
await perform(SYSTEM);
rmSync(reports, { recursive: true });

const total = (outcome) => results.reduce((sum, result) => sum + result[outcome], 0);
for (const { title, failed, seconds } of results) {
  console.log(`${failed ? 'FAILED' : 'ok    '} ${title} (${seconds} s)`);
}
const skipped = total('skipped') > 0 ? `, ${total('skipped')} skipped` : '';
console.log(`${total('passed')} passed, ${total('failed')} failed${skipped}`);
process.exitCode = total('failed') > 0 ? 1 : 0;
