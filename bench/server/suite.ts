/** npm run bench -- server [PART...] [--events N]: the log, the API and the production build. */
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { benchPath } from '../support/peers';
import { withEmbeddedDatabase } from '../support/postgres';
import { reportTargets, type BenchmarkTarget } from '../support/report';
import { measureAnnotators } from './annotators';
import { measureAppending } from './appending';
import { answersOnly, writeHistory } from './history';
import { measurePages } from './pages';
import { measureReplay } from './replay';

const PARTS = ['append', 'annotators', 'pages', 'replay'];
const SHORT_LOG = 10_000;
const LONG_LOG = 1_000_000;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { events: { type: 'string', default: String(LONG_LOG) } },
  });
  const parts = positionals.length > 0 ? positionals : PARTS;
  if (!parts.every((part) => PARTS.includes(part))) {
    throw new Error(`The parts are ${PARTS.join(', ')}.`);
  }
  const wants = (...some: string[]) => some.some((part) => parts.includes(part));
  if (wants('annotators', 'pages')) {
    spawnSync(process.execPath, [benchPath('../scripts/build.js')], { stdio: 'inherit' });
  }

  const targets: BenchmarkTarget[] = [];
  if (wants('append')) targets.push(...(await withEmbeddedDatabase(measureAppending)));
  if (wants('annotators')) targets.push(...(await withEmbeddedDatabase(measureAnnotators)));
  if (wants('pages', 'replay')) {
    // A database each, so that the short log does not pay for the long one's indexes.
    await withEmbeddedDatabase((first) =>
      withEmbeddedDatabase(async (second) => {
        const short = await writeHistory(first, SHORT_LOG);
        const long = await writeHistory(second, Number(values.events));
        if (wants('pages')) targets.push(...(await measurePages(short, long)));
        if (!wants('replay')) return;
        await withEmbeddedDatabase(async (third) => {
          const answers = await writeHistory(third, Number(values.events), answersOnly);
          const logs = { 'daily work': long, 'answers only': answers };
          targets.push(...(await measureReplay(short, logs)));
        });
      }),
    );
  }
  reportTargets(targets);
}
