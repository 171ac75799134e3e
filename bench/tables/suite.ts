/** npm run bench -- tables [DATA] [--weka JAR] [--only PART,...]: `auto` on the tables that teams have. */
import { parseArgs } from 'node:util';
import { findExisting } from '../learn/data';
import { ensureCommand } from '../learn/process';
import { reportTargets, type BenchmarkTarget } from '../support/report';
import { measurePolicies, measureScale } from './generated';
import { measureBusiness, measureCosts, measureReferral, measureTexts } from './public-data';

export async function run(args: string[]): Promise<void> {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { weka: text, only: text },
  });
  const data = findExisting(positionals[0] ?? process.env.BENCH_DATA);
  const weka = findExisting(values.weka ?? process.env.BENCH_WEKA);
  const withData = (measure: (data: string) => Promise<BenchmarkTarget[]>) => async () =>
    data ? measure(data) : [];
  const parts: Record<string, () => Promise<BenchmarkTarget[]>> = {
    policies: measurePolicies,
    text: withData(measureTexts),
    costs: withData(measureCosts),
    business: withData((folder) => measureBusiness(folder, weka)),
    refer: withData(measureReferral),
    scale: measureScale,
  };
  const chosen = values.only?.split(',') ?? Object.keys(parts);
  if (!chosen.every((part) => Object.hasOwn(parts, part)))
    throw new Error(`The parts are ${Object.keys(parts).join(', ')}.`);
  if (!data) console.log('No data folder was given: only the generated tables are measured.');

  ensureCommand();
  const targets: BenchmarkTarget[] = [];
  for (const part of chosen) targets.push(...(await parts[part]!()));
  if (targets.length > 0) reportTargets(targets);
}
