/** npm run bench -- imports: what an import, and then classifying, cost as a table grows tenfold, and what adding rows costs. */
import type { Database } from '@/server/store/database';
import { reserve } from '@/server/store/reservations';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { loadDashboard } from '@/server/workspace/labelling/labels/reviewing';
import { withEmbeddedDatabase } from '../support/postgres';
import { figure, printTable, reportTargets } from '../support/report';
import { measureAdditions } from './additions';
import { generateTable, openBenchWorkspace, timed } from './support';

const SIZES = [10_000, 100_000];
const WARM_UP = 1000;
const ANSWERS = 100;
const scope = { concept: 'label/1', inquiry: null };

async function measure(database: Database, rows: number) {
  const { owner, view, give, importFile } = await openBenchWorkspace(database);
  const table = generateTable(rows);
  const importing = await timed(() => importFile(table));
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
      ...(await measureAdditions(database)),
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
