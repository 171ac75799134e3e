import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { PrecedentError } from '../../errors';
import { getErrorCode, getErrorMessage } from '../../system-error';
import { freePort } from '../free-port';
import { Cluster } from './cluster';

/**
 * Every process that uses the server holds this advisory lock in shared mode. The last one to
 * leave stops the server. A killed process loses its share with its connection, so the server
 * that it leaves behind is simply taken over by the next start.
 */
const IN_USE_LOCK = 72707370;

/** After a crash, PostgreSQL refuses to start until its old connections have noticed. */
const START_ATTEMPTS = 20;
const PATIENCE_MS = 600_000;

export interface EmbeddedPostgres {
  readonly url: string;
  /** Stops the server, unless another process is using it. */
  readonly release: () => Promise<void>;
}

interface Options {
  /** Only tests set this to false, which stops commits from waiting for the disk. */
  readonly durable?: boolean;
  /** Called when the server has died. It is then started again on the same port. */
  readonly onTrouble?: (message: string) => void;
}

async function join(url: string): Promise<pg.Client | undefined> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  client.on('error', () => {});
  try {
    await client.connect();
    await client.query('SELECT pg_advisory_lock_shared($1)', [IN_USE_LOCK]);
    return client;
  } catch (error) {
    await client.end();
    if (getErrorCode(error) === '28P01')
      throw new PrecedentError('unavailable', getErrorMessage(error));
    return undefined;
  }
}

async function startOrJoin(cluster: Cluster, durable: boolean, fixedPort?: number) {
  let starting = false;
  let failures = 0;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(30)) {
    const last = cluster.lastServer();
    if (last?.running) {
      const client = last.port > 0 ? await join(cluster.urlFor(last.port)) : undefined;
      if (client) return { client, port: last.port };
    } else if (!starting) {
      if (failures >= START_ATTEMPTS) break;
      await sleep(failures * 50);
      starting = true;
      const ended = () => {
        starting = false;
        failures++;
      };
      cluster.start(fixedPort ?? (await freePort(last?.port)), durable).then(ended, ended);
    }
  }
  throw cluster.failure('did not start');
}

/** Starts the PostgreSQL in a data folder, creating it if need be, or joins it if it runs. */
export async function openEmbeddedPostgres(
  dataFolder: string,
  { durable = true, onTrouble }: Options = {},
): Promise<EmbeddedPostgres> {
  const cluster = new Cluster(resolve(dataFolder));
  await cluster.create(durable);
  const { port, client: firstClient } = await startOrJoin(cluster, durable);
  let released = false;
  let share = Promise.resolve<pg.Client | undefined>(watch(firstClient));

  function watch(client: pg.Client): pg.Client {
    return client.once('end', () => {
      if (!released) share = recover();
    });
  }

  async function recover(): Promise<pg.Client | undefined> {
    onTrouble?.('The embedded PostgreSQL stopped. Starting it again.');
    while (!released) {
      try {
        return watch((await startOrJoin(cluster, durable, port)).client);
      } catch (error) {
        onTrouble?.(getErrorMessage(error));
        await sleep(1000);
      }
    }
    return undefined;
  }

  async function release(): Promise<void> {
    released = true;
    const client = await share;
    if (!client) return;
    try {
      // Release our share first, or two processes that leave together would each wait for the
      // other.
      await client.query('SELECT pg_advisory_unlock_shared($1)', [IN_USE_LOCK]);
      const { rows } = await client.query<{ alone: boolean }>(
        'SELECT pg_try_advisory_lock($1) AS alone',
        [IN_USE_LOCK],
      );
      if (rows[0]?.alone) await cluster.stop();
    } finally {
      await client.end();
    }
  }

  let releasing: Promise<void> | undefined;
  return { url: cluster.urlFor(port), release: () => (releasing ??= release()) };
}
