/** The targets on generated tables, which need no data folder. */
import { randomUUID } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { presentView } from '@/server/store/views';
import type { Command } from '@/server/workspace/core/command';
import { UNWATCHED } from '@/server/workspace/core/task';
import { requestImport } from '@/server/workspace/labelling/imports/commands';
import { runImport } from '@/server/workspace/labelling/imports/job';
import { buildSubmission } from '@/server/workspace/labelling/imports/script';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { trySplit } from '../learn/split';
import { scratchFolder } from '../support/peers';
import { withEmbeddedDatabase } from '../support/postgres';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { generateNoisyTable, generatePolicyTables, POLICIES } from './policies';

const NOISE = 0.05;

let scratch: string | undefined;

/** Writes each table as NAME.csv in a new folder, and gives the paths. */
function writeTables(tables: Readonly<Record<string, string>>): string[] {
  const folder = mkdtempSync(join((scratch ??= scratchFolder()), 'tables-'));
  return Object.entries(tables).map(([name, text]) => {
    writeFileSync(join(folder, `${name}.csv`), text);
    return join(folder, `${name}.csv`);
  });
}

export async function measurePolicies(): Promise<BenchmarkTarget[]> {
  const results = [];
  for (const policy of Object.keys(POLICIES)) {
    const train = writeTables(generatePolicyTables(policy, 600, 1));
    const test = writeTables(generatePolicyTables(policy, 2000, 2));
    results.push({ policy, ...(await trySplit(train, test)) });
  }
  printTable(
    ['Policy', 'Accuracy on 2,000 new cases, %', 'Rules'],
    results.map(({ policy, accuracy, rules }) => [policy, accuracy.toFixed(1), rules]),
  );
  return [
    {
      measure: 'Generated policies, least accuracy',
      value: Math.min(...results.map(({ accuracy }) => accuracy)),
      unit: '%',
      atLeast: 98,
    },
    {
      measure: 'Generated policies, most rules',
      value: Math.max(...results.map(({ rules }) => rules)),
      atMost: 2,
    },
  ];
}

/** The CPU that Node spends on importing the table into a new workspace. PostgreSQL's is not counted. */
async function measureImport(database: Database, table: string): Promise<number> {
  const [workspace, actor] = [randomUUID(), randomUUID()];
  const give = <Input>(command: Command<Input>, input: Input) =>
    append(database, workspace, { command, input, actor, id: randomUUID() });
  await give(createWorkspace, { name: 'Bench' });
  const submission = buildSubmission({ 'cases.csv': table });
  const start = process.cpuUsage();
  const [request] = await give(requestImport, { ...submission, kind: 'table' });
  const view = await presentView(database.pool, workspace);
  await give(
    runImport.record,
    (await runImport.run(view, { request: request!.position }, UNWATCHED))!,
  );
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export async function measureScale(): Promise<BenchmarkTarget[]> {
  const test = writeTables({ cases: generateNoisyTable(5000, 0, 2) });
  const [tenth, whole] = [generateNoisyTable(5000, NOISE, 1), generateNoisyTable(50_000, NOISE, 1)];
  const small = await trySplit(writeTables({ cases: tenth }), test);
  const large = await trySplit(writeTables({ cases: whole }), test);
  let importSeconds = NaN;
  await withEmbeddedDatabase(async (database) => {
    importSeconds = await measureImport(database, whole);
  });
  printTable(
    ['Rows of 20 columns', 'CPU, s', 'Peak memory, MB', 'Rules', 'Accuracy on new cases, %'],
    [small, large].map((one, at) => [
      at === 0 ? '5,000' : '50,000',
      figure(one.cpuSeconds),
      figure(one.megabytes),
      one.rules,
      one.accuracy.toFixed(1),
    ]),
  );
  return [
    {
      measure: '50,000 rows, CPU against 5,000',
      value: large.cpuSeconds / small.cpuSeconds,
      unit: 'x',
      atMost: 12,
    },
    {
      measure: '50,000 rows, CPU against importing them',
      value: large.cpuSeconds / importSeconds,
      unit: 'x',
      atMost: 2,
    },
    { measure: '50,000 rows, peak memory', value: large.megabytes, unit: ' MB', atMost: 1000 },
  ];
}
