/** npm run bench -- imports: what an import, and then classifying, cost as a table grows tenfold. */
import { randomUUID } from 'node:crypto';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { reserve } from '@/server/store/reservations';
import { presentView } from '@/server/store/views';
import type { Command } from '@/server/workspace/core/command';
import { UNWATCHED } from '@/server/workspace/core/task';
import { requestImport } from '@/server/workspace/labelling/imports/commands';
import { runImport } from '@/server/workspace/labelling/imports/job';
import { buildSubmission } from '@/server/workspace/labelling/imports/script';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { loadDashboard } from '@/server/workspace/labelling/labels/reviewing';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { withEmbeddedDatabase } from '../support/postgres';
import { figure, printTable, reportTargets } from '../support/report';

const SIZES = [10_000, 100_000];
const WARM_UP = 1000;
const FEATURES = 18;
const ANSWERS = 100;
const scope = { concept: 'label/1', inquiry: null };

/** An id, six columns of amounts, one of dates, eleven of categories, and a label in every other row. */
function table(rows: number): string {
  const random = seededRandom(rows);
  const cell = (column: number) => {
    if (column % 3 === 0) return (randomBelow(random, 1e6) / 100).toFixed(2);
    if (column === 1) return `2025-0${1 + randomBelow(random, 9)}-1${randomBelow(random, 10)}`;
    return `value ${randomBelow(random, 7)}`;
  };
  const features = (text: (column: number) => string) =>
    Array.from({ length: FEATURES }, (_, column) => text(column)).join();
  const lines = Array.from(
    { length: rows },
    (_, row) => `r${row},${features(cell)},${['yes', '', 'no', ''][row % 4]}`,
  );
  return [`id,${features((column) => `column ${column}`)},label`, ...lines].join('\n');
}

async function timed(work: () => Promise<unknown>) {
  globalThis.gc?.();
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(cpu);
  return { wall: (performance.now() - start) / 1000, cpu: (user + system) / 1e6 };
}

async function measure(database: Database, rows: number) {
  const [workspace, owner] = [randomUUID(), randomUUID()];
  const view = () => presentView(database.pool, workspace);
  const give = <Input>(command: Command<Input>, input: Input) =>
    append(database, workspace, { command, input, actor: owner, id: randomUUID() });
  await give(createWorkspace, { name: 'Bench' });
  const submission = buildSubmission({ 'cases.csv': table(rows) });

  const importing = await timed(async () => {
    const [request] = await give(requestImport, { ...submission, kind: 'table' });
    const plan = await runImport.run(await view(), { request: request!.position }, UNWATCHED);
    await give(runImport.record, plan!);
  });
  const seconds: number[] = [];
  for (let n = 0; n < ANSWERS; n++) {
    const start = performance.now();
    const request = { ...scope, want: 1, holding: [], skip: [] };
    const { added } = await reserve(database, await view(), { id: owner, role: 'owner' }, request);
    await give(classify, { ...scope, instance: added[0]!.id, answer: 'yes' });
    await loadDashboard(await view(), scope);
    seconds.push((performance.now() - start) / 1000);
  }
  return { rows, ...importing, round: seconds.sort((a, b) => a - b)[ANSWERS / 2]! };
}

export async function run(): Promise<void> {
  await withEmbeddedDatabase(async (database) => {
    await measure(database, WARM_UP);
    const [small, large] = [await measure(database, SIZES[0]!), await measure(database, SIZES[1]!)];
    printTable(
      [
        'Rows of 20 columns',
        'Import, CPU of Node',
        'Import, clock',
        'Next case, answer and dashboard',
      ],
      [small, large].map(({ rows, cpu, wall, round }) => [
        rows.toLocaleString('en-GB'),
        figure(cpu, ' s'),
        figure(wall, ' s'),
        figure(round * 1000, ' ms'),
      ]),
    );
    reportTargets([
      {
        measure: 'CPU for ten times the rows',
        value: large.cpu / small.cpu,
        unit: 'x',
        atMost: 15,
      },
      {
        measure: 'Clock for ten times the rows',
        value: large.wall / small.wall,
        unit: 'x',
        atMost: 15,
      },
    ]);
  });
}
