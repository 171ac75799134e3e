/** npm run bench -- background: the CPU of the background learner, against the import that sets it off. */
import { randomUUID } from 'node:crypto';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { presentView } from '@/server/store/views';
import type { Command } from '@/server/workspace/core/command';
import { UNWATCHED } from '@/server/workspace/core/task';
import { consultLearner } from '@/server/workspace/inquiries/guidance/consult';
import { requestImport } from '@/server/workspace/labelling/imports/commands';
import { runImport } from '@/server/workspace/labelling/imports/job';
import { buildSubmission } from '@/server/workspace/labelling/imports/script';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { withEmbeddedDatabase } from '../support/postgres';
import { figure, printTable, reportTargets } from '../support/report';

const SIZES = [2_000, 10_000, 50_000];
const WARM_UP = 2_000;
const FEATURES = 18;
const WRONG_LABELS = 0.05;

/** An id, nine columns of amounts and nine of categories. Half of the rows have a label, by two rules. */
function generateTable(rows: number, seed: number): string {
  const random = seededRandom(seed);
  const lines = Array.from({ length: rows }, (_, row) => {
    const values = Array.from({ length: FEATURES }, (_, at) =>
      randomBelow(random, at % 2 ? 7 : 10_000),
    );
    const holds = (values[0]! > 6000 && values[1]! < 3) || values[2]! < 1500;
    const label = holds === random() >= WRONG_LABELS ? 'yes' : 'no';
    const cells = values.map((value, at) => (at % 2 ? `kind ${value}` : value));
    return [`r${row}`, ...cells, row % 2 ? '' : label].join();
  });
  const headers = Array.from({ length: FEATURES }, (_, at) => `column ${at}`);
  return [['id', ...headers, 'label'].join(), ...lines].join('\n');
}

/** The CPU of this process, which leaves out PostgreSQL's. */
async function measureCpu(work: () => Promise<unknown>): Promise<number> {
  globalThis.gc?.();
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function measure(database: Database, rows: number, seed: number) {
  const [workspace, owner] = [randomUUID(), randomUUID()];
  const view = () => presentView(database.pool, workspace);
  const give = <Input>(command: Command<Input>, input: Input) =>
    append(database, workspace, { command, input, actor: owner, id: randomUUID() });
  await give(createWorkspace, { name: 'Bench' });
  const submission = buildSubmission(
    { 'cases.csv': generateTable(rows, seed) },
    { label: 'label' },
  );

  const importing = await measureCpu(async () => {
    const [request] = await give(requestImport, { ...submission, kind: 'table' });
    const plan = await runImport.run(await view(), { request: request!.position }, UNWATCHED);
    await give(runImport.record, plan!);
  });
  let accuracy = NaN;
  const learning = await measureCpu(async () => {
    const found = (await consultLearner.run(await view(), { concept: 'label/1' }, UNWATCHED))!;
    await give(consultLearner.record, found);
    accuracy = found.curve.at(-1)!.correct / found.heldOut;
  });
  return { rows, importing, learning, accuracy };
}

export async function run(): Promise<void> {
  await withEmbeddedDatabase(async (database) => {
    for (const seed of [1, 2]) await measure(database, WARM_UP, seed);
    const results = [];
    for (const rows of SIZES) results.push(await measure(database, rows, rows));
    printTable(
      ['Rows of 20 columns', 'Import, CPU', 'Background learner, CPU', 'Its held-out accuracy'],
      results.map(({ rows, importing, learning, accuracy }) => [
        rows.toLocaleString('en-GB'),
        figure(importing, ' s'),
        figure(learning, ' s'),
        figure(100 * accuracy, '%'),
      ]),
    );
    reportTargets(
      results.map(({ rows, importing, learning }) => ({
        measure: `Background learner against the import of ${rows.toLocaleString('en-GB')} rows`,
        value: learning / importing,
        unit: 'x',
        atMost: 1,
      })),
    );
  });
}
