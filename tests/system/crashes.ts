import assert from 'node:assert/strict';
import { randomInt, randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '@/server/cli/free-port';
import { openEmbeddedPostgres } from '@/server/cli/postgres/embedded';
import { type Database, openDatabase } from '@/server/store/database';
import { rebuildProjections } from '@/server/store/rebuild';
import { addPerson, addWorkspace } from '../support/people';
import { startApp } from '../support/processes';
import { verifiedLog } from '../support/verified-log';

const WRITERS = 8;
const PATIENCE_MS = 90_000;

/** Writes that go on whatever happens. Half the writers retry a lost request; the rest move on. */
class Writers {
  /** The position that the app gave for each command that it acknowledged. */
  readonly acknowledged = new Map<string, number>();
  lost = 0;
  private stopped = false;
  private readonly running: Promise<void>[];

  constructor(
    private readonly address: string,
    private readonly token: string,
  ) {
    this.running = Array.from({ length: WRITERS }, (_, index) => this.write(index % 2 === 0));
  }

  /** Waits until the app is taking writes, and then for a moment that differs each time. */
  async makeProgress(): Promise<void> {
    const target = this.acknowledged.size + randomInt(30, 90);
    for (
      const deadline = Date.now() + PATIENCE_MS;
      this.acknowledged.size < target;
      await sleep(5)
    ) {
      assert.ok(Date.now() < deadline, 'The app did not recover.');
    }
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all(this.running);
  }

  private async write(retries: boolean): Promise<void> {
    for (let key = randomUUID(); !this.stopped;) {
      const position = await this.send(key).catch(() => undefined);
      if (position !== undefined) this.acknowledged.set(key, position);
      else await sleep(50, this.lost++);
      if (position !== undefined || !retries) key = randomUUID();
    }
  }

  private async send(key: string): Promise<number | undefined> {
    const response = await fetch(this.address, {
      method: 'POST',
      headers: { authorization: `Bearer ${this.token}`, 'idempotency-key': key },
      body: JSON.stringify({ name: key }),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    return ((await response.json()) as { position?: number }).position;
  }
}

/** Joins the embedded PostgreSQL only briefly, or it would be the test that restarts it. */
async function inspect<Result>(folder: string, work: (database: Database) => Promise<Result>) {
  const postgres = await openEmbeddedPostgres(folder);
  const database = openDatabase(postgres.url, 2);
  return work(database).finally(() => database.close().then(() => postgres.release()));
}

function killPostgres(folder: string, others: readonly number[] = []): void {
  const postmaster = parseInt(readFileSync(join(folder, 'postgres/postmaster.pid'), 'utf8'));
  process.kill(postmaster, 'SIGKILL');
  for (const pid of others) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has noticed that its server is gone, and left by itself.
    }
  }
}

async function postgresProcesses({ pool }: Database): Promise<number[]> {
  const { rows } = await pool.query<{ pid: number }>(
    'SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()',
  );
  return rows.map(({ pid }) => pid);
}

async function checkLog(database: Database, workspace: string, { acknowledged }: Writers) {
  const events = await verifiedLog(database.url, workspace);
  const renames = events.filter(({ type }) => type === 'WorkspaceRenamed');
  const recorded = new Map(renames.map(({ cause, position }) => [cause.id, position]));
  assert.equal(recorded.size, renames.length, 'A command was recorded twice.');
  for (const [key, position] of acknowledged) assert.equal(recorded.get(key), position);

  const states = async () =>
    (
      await database.pool.query<object>(
        'SELECT workspace_id, projection, key, sort, state FROM states ORDER BY 1, 2, 3',
      )
    ).rows;
  const asWritten = await states();
  await rebuildProjections(database, workspace);
  assert.deepEqual(asWritten, await states());
  return events.length;
}

/**
 * Each round, under concurrent writes, sends SIGKILL to the app; to PostgreSQL under the running
 * app; and to the app and then every process of PostgreSQL. It throws unless writes resume each
 * time, every acknowledged event is in the log once, the chain holds and the projections match it.
 */
export async function crashUnderLoad(rounds: number, report: (line: string) => void = () => {}) {
  const folder = mkdtempSync(join(tmpdir(), 'precedent-test-'));
  const env = { PRECEDENT_DATA: folder, PORT: await freePort(), PRECEDENT_LOG_LEVEL: 'silent' };
  let app = await startApp(env);
  const { token, workspace } = await inspect(folder, async (database) => {
    const owner = await addPerson(database, 'Writer');
    return { token: owner.token, workspace: await addWorkspace(database, owner) };
  });
  const writers = new Writers(`${app.url}/api/v1/workspaces/${workspace}/settings/name`, token);
  try {
    await writers.makeProgress();
    for (let round = 1; round <= rounds; round++) {
      await app.stop('SIGKILL');
      app = await startApp(env);
      await writers.makeProgress();

      killPostgres(folder);
      await writers.makeProgress();

      const processes = await inspect(folder, postgresProcesses);
      await app.stop('SIGKILL');
      killPostgres(folder, processes);
      app = await startApp(env);
      await writers.makeProgress();
      report(
        `Round ${round}: ${writers.acknowledged.size} acknowledged, ${writers.lost} unanswered`,
      );
    }
    await writers.stop();
    const events = await inspect(folder, (database) => checkLog(database, workspace, writers));
    return { events, acknowledged: writers.acknowledged.size, unanswered: writers.lost };
  } finally {
    await writers.stop();
    await app.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
