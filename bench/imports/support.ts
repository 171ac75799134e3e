import { randomUUID } from 'node:crypto';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { presentView } from '@/server/store/views';
import type { Command } from '@/server/workspace/core/command';
import { UNWATCHED } from '@/server/workspace/core/task';
import type { ImportChoices } from '@/server/workspace/data/tables/choices';
import { requestImport } from '@/server/workspace/labelling/imports/commands';
import { runImport } from '@/server/workspace/labelling/imports/job';
import { buildSubmission } from '@/server/workspace/labelling/imports/script';
import { createWorkspace } from '@/server/workspace/team/settings/commands';

const FEATURES = 18;

/** An id, six columns of amounts, one of dates, eleven of categories, and a label in every other row. */
export function generateTable(rows: number, first = 0): string {
  const random = seededRandom(rows + first);
  const cell = (column: number) => {
    if (column % 3 === 0) return (randomBelow(random, 1e6) / 100).toFixed(2);
    if (column === 1) return `2025-0${1 + randomBelow(random, 9)}-1${randomBelow(random, 10)}`;
    return `value ${randomBelow(random, 7)}`;
  };
  const features = (text: (column: number) => string) =>
    Array.from({ length: FEATURES }, (_, column) => text(column)).join();
  const lines = Array.from(
    { length: rows },
    (_, row) => `r${first + row},${features(cell)},${['yes', '', 'no', ''][row % 4]}`,
  );
  return [`id,${features((column) => `column ${column}`)},label`, ...lines].join('\n');
}

export async function timed(work: () => Promise<unknown>) {
  globalThis.gc?.();
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(cpu);
  return { wall: (performance.now() - start) / 1000, cpu: (user + system) / 1e6 };
}

/** A new workspace, whose imports run in this thread so that their CPU time can be measured. */
export async function openBenchWorkspace(database: Database) {
  const [workspace, owner] = [randomUUID(), randomUUID()];
  const view = () => presentView(database.pool, workspace);
  const give = <Input>(command: Command<Input>, input: Input) =>
    append(database, workspace, { command, input, actor: owner, id: randomUUID() });
  await give(createWorkspace, { name: 'Bench' });
  async function importFile(text: string, choices?: Omit<ImportChoices, 'files'>) {
    const submission = buildSubmission({ 'cases.csv': text }, choices);
    const [request] = await give(requestImport, { ...submission, kind: 'table' });
    const plan = await runImport.run(await view(), { request: request!.position }, UNWATCHED);
    await give(runImport.record, plan!);
  }
  return { workspace, owner, view, give, importFile };
}
