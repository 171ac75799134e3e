/** The time and the memory that the app needs to export a large concept. */
import type { Database } from '@/server/store/database';
import { addPerson } from '@/tests/support/people';
import { concept, makeTable } from '../decisions/routes';
import { type BenchmarkTarget, figure, printTable } from '../support/report';
import type { App } from './busy';
import { importTable } from './load';
import { measurePeak, readMegabytes } from './memory';

const PARTS = { 'CSV of the cases': 'cases', Workbook: 'workbook' };

/** Each export gets a new app, so that it finds nothing in memory and reuses none that is free. */
export async function measureExports(
  database: Database,
  withApp: <Result>(work: (app: App) => Promise<Result>) => Promise<Result>,
  cases: number,
): Promise<BenchmarkTarget[]> {
  const person = await addPerson(database, 'Simulated owner');
  const over = new AbortController().signal;
  const workspace = await withApp(({ url }) =>
    importTable({ url, person, over }, makeTable(cases, 'c')),
  );
  const rows = [];
  for (const [name, part] of Object.entries(PARTS)) {
    const row = { name, firstSeconds: 0, seconds: 0, bytes: 0, megabytes: 0 };
    await withApp(async ({ url, pid }) => {
      const address = `${url}/api/workspaces/${workspace}/labels`;
      const headers = { cookie: person.cookie };
      // This request is refused, but it makes the app load the route's code.
      await (await fetch(address, { headers })).text();
      const [start, before] = [performance.now(), readMegabytes(pid)];
      const peak = await measurePeak(pid, async () => {
        const query = new URLSearchParams({ concept, part });
        const response = await fetch(`${address}?${query}`, { headers });
        if (!response.ok) throw new Error(`The export failed: ${await response.text()}`);
        row.firstSeconds = (performance.now() - start) / 1000;
        for await (const bytes of response.body!) row.bytes += (bytes as Uint8Array).length;
      });
      row.seconds = (performance.now() - start) / 1000;
      row.megabytes = peak - before;
    });
    rows.push(row);
  }
  printTable(
    [`${cases.toLocaleString('en-GB')} cases`, 'First byte', 'Last byte', 'File', 'More memory'],
    rows.map(({ name, firstSeconds, seconds, bytes, megabytes }) => [
      name,
      ...[figure(firstSeconds, ' s'), figure(seconds, ' s')],
      ...[figure(bytes / 1e6, ' MB'), figure(megabytes, ' MB')],
    ]),
  );
  const value = Math.max(...rows.map(({ megabytes }) => megabytes));
  return [{ measure: 'Memory that an export adds', value, unit: ' MB', atMost: 500 }];
}
