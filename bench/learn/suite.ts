/** npm run bench -- learn DATA [--aleph FILE] [--foil FILE] [--weka JAR] [--only PART,...] */
import { parseArgs } from 'node:util';
import { reportTargets, type BenchmarkTarget } from '../support/report';
import { findExisting, readBenchmarks } from './data';
import { ensureCommand } from './process';
import { measureScale } from './scale';
import { measureTables } from './tables';
import { measureAuto, measureFoil, measureTheories, reportFolds } from './tasks';

const PARTS = ['auto', 'folds', 'theory', 'foil', 'tables', 'scale'];

export async function run(args: string[]): Promise<void> {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { aleph: text, foil: text, weka: text, only: text },
  });
  const { env } = process;
  const data = findExisting(positionals[0] ?? env.BENCH_DATA);
  const [aleph, foil6, weka] = [
    values.aleph ?? env.BENCH_ALEPH,
    values.foil ?? env.BENCH_FOIL,
    values.weka ?? env.BENCH_WEKA,
  ].map(findExisting);
  const parts = values.only?.split(',') ?? PARTS;
  if (!parts.every((part) => PARTS.includes(part)))
    throw new Error(`The parts are ${PARTS.join(', ')}.`);

  ensureCommand();
  const targets: BenchmarkTarget[] = [];
  if (data) {
    const benchmarks = readBenchmarks(data);
    if (parts.includes('auto')) targets.push(...(await measureAuto(data, benchmarks, aleph)));
    if (parts.includes('folds')) await reportFolds(benchmarks);
    if (parts.includes('theory')) targets.push(...(await measureTheories(benchmarks)));
    if (parts.includes('foil')) targets.push(...(await measureFoil(benchmarks, foil6)));
    if (parts.includes('tables')) targets.push(...(await measureTables(data, weka)));
  } else console.log('No data folder was given: the tasks and the tables are skipped.');
  if (parts.includes('scale')) targets.push(...measureScale());
  if (targets.length > 0) reportTargets(targets);
}
