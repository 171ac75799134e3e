/** Decisions over HTTP on the production build, against the cheapest request that needs a token. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import type { Database } from '@/server/store/database';
import { addMember, newToken } from '@/tests/support/people';
import { startApp } from '@/tests/support/processes';
import { clockSeconds } from '../support/measure';
import { benchPath } from '../support/peers';
import { type BenchmarkTarget, figure, printTable } from '../support/report';
import { concept, makeValues, makeWorkspace, storeWorkspace } from './routes';

const KNOWN_CASES = 100_000;
const CLIENTS = 4;
const REQUESTS = 200;
/** The kinds of request take turns, so that whatever else the machine does falls on all alike. */
const ROUNDS = { warmUp: 3, counted: 4 };
const TICKS_A_SECOND = 100;

/** The user and system time of all the threads of a process, from fields 14 and 15 of proc(5). */
function readCpuSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_A_SECOND;
}

/** `isBuilt` takes the production build as it is, even if the sources have changed since. */
export async function measureHttp(
  database: Database,
  isBuilt: boolean,
): Promise<BenchmarkTarget[]> {
  if (!existsSync('/proc/self/stat')) {
    console.log(
      'The part “http” reads the CPU time of the server from /proc, so it runs on Linux only.',
    );
    return [];
  }
  if (!isBuilt)
    spawnSync(process.execPath, [benchPath('../scripts/build.js')], { stdio: 'inherit' });
  const { id, workspace } = await makeWorkspace(KNOWN_CASES);
  await storeWorkspace(database, workspace);
  const service = await addMember(database, id, 'reviewer', 'Simulated service');
  const headers = {
    authorization: `Bearer ${await newToken(database, service.id, { onlyDecides: true })}`,
  };
  const app = await startApp(
    { DATABASE_URL: database.url, PRECEDENT_THREAD_FILE: undefined },
    [],
    benchPath('../bin/precedent.js'),
  );

  async function send(path: string, body?: object): Promise<void> {
    const response = await fetch(`${app.url}/api/v1${path}`, {
      method: body ? 'POST' : 'GET',
      headers,
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`);
  }
  const decide = (dryRun: boolean) =>
    send(`/workspaces/${id}/decisions`, { concept, dryRun, cases: [{ values: makeValues() }] });
  const kinds = [
    { name: 'GET /api/v1/me', request: () => send('/me') },
    { name: 'A dry run', request: () => decide(true) },
    { name: 'A logged decision', request: () => decide(false) },
  ].map((kind) => ({ ...kind, cpu: 0, seconds: 0 }));

  try {
    for (let round = -ROUNDS.warmUp; round < ROUNDS.counted; round++) {
      for (const kind of kinds) {
        const client = async () => {
          for (let sent = 0; sent < REQUESTS / CLIENTS; sent++) await kind.request();
        };
        const before = readCpuSeconds(app.pid);
        const seconds = await clockSeconds(() =>
          Promise.all(Array.from({ length: CLIENTS }, client)),
        );
        if (round < 0) continue;
        kind.cpu += readCpuSeconds(app.pid) - before;
        kind.seconds += seconds;
      }
    }
  } finally {
    await app.stop();
  }
  const count = REQUESTS * ROUNDS.counted;
  printTable(
    ['With 100,000 known cases', 'Requests a second', 'CPU of the app'],
    kinds.map(({ name, cpu, seconds }) => [
      name,
      figure(count / seconds),
      figure((1000 * cpu) / count, ' ms'),
    ]),
  );
  return [
    {
      measure: 'CPU of a dry run against GET /api/v1/me',
      value: kinds[1]!.cpu / kinds[0]!.cpu,
      unit: 'x',
      atMost: 2,
    },
  ];
}
