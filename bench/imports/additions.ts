/** What ten small additions to a table cost in storage and in time, against its first import. */
import { exportLog, readCheckpoint } from '@/server/store/audit';
import type { Database } from '@/server/store/database';
import { presentView } from '@/server/store/views';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { figure, printTable } from '../support/report';
import { generateTable, openBenchWorkspace, timed } from './support';

const ROWS = 20_000;
const ADDITIONS = 10;
/** Together, the additions are 2% of the table. */
const ROWS_ADDED = 40;

async function measureAuditFile({ pool }: Database, workspace: string): Promise<number> {
  let bytes = 0;
  for await (const text of exportLog(pool, await readCheckpoint(pool, workspace)))
    bytes += Buffer.byteLength(text);
  return bytes;
}

export async function measureAdditions(database: Database) {
  const { workspace, importFile } = await openBenchWorkspace(database);
  const table = generateTable(ROWS);
  const first = await timed(() => importFile(table));
  const before = await measureAuditFile(database, workspace);
  const [source] = await listStoredSources(await presentView(database.pool, workspace));
  const seconds: number[] = [];
  for (let n = 0; n < ADDITIONS; n++) {
    const rows = generateTable(ROWS_ADDED, ROWS + n * ROWS_ADDED);
    seconds.push((await timed(() => importFile(rows, { source: source!.id, keepRows: true }))).cpu);
  }
  const after = await measureAuditFile(database, workspace);
  const addition = seconds.sort((a, b) => a - b)[ADDITIONS / 2]!;
  printTable(
    ['Table of 20 columns', 'Audit file', 'One import, CPU of Node'],
    [
      [
        `${ROWS.toLocaleString('en-GB')} rows`,
        figure(before / 1e6, ' MB'),
        figure(first.cpu, ' s'),
      ],
      [
        `After ${ADDITIONS} additions of ${ROWS_ADDED} rows`,
        figure(after / 1e6, ' MB'),
        figure(addition, ' s'),
      ],
    ],
  );
  return [
    {
      measure: 'Growth of the audit file by ten small additions',
      value: 100 * (after / before - 1),
      unit: '%',
      atMost: 15,
    },
    {
      measure: 'CPU of one small addition, against the first import',
      value: addition / first.cpu,
      unit: 'x',
      atMost: 0.25,
    },
  ];
}
