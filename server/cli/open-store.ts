import { constants } from 'node:os';
import { type Environment, readEnvironment } from '../environment';
import { isPrecedentError, PrecedentError } from '../errors';
import { logger } from '../logger';
import { settleDatabaseUrl, skipsCertificateCheck } from '../store/connection';
import { type Database, getSharedDatabase } from '../store/database';
import { migrate } from '../store/migrate';
import { getErrorCode, getErrorMessage } from '../system-error';
import { beforeLeaving, leave } from './exit';
import { type EmbeddedPostgres, openEmbeddedPostgres } from './postgres/embedded';

interface Store {
  readonly database: Database;
  close(): Promise<void>;
}

const UNCHECKED_CERTIFICATE =
  "The database's certificate is not checked. Add sslmode=verify-full and sslrootcert=FILE to DATABASE_URL.";

function explain(error: unknown, { DATABASE_URL, PRECEDENT_DATA }: Environment): unknown {
  if (isPrecedentError(error) || (!DATABASE_URL && !getErrorCode(error))) return error;
  const place = DATABASE_URL
    ? 'the database at DATABASE_URL'
    : `the data folder ${PRECEDENT_DATA} (PRECEDENT_DATA)`;
  return new PrecedentError('unavailable', `Cannot use ${place}: ${getErrorMessage(error)}`);
}

interface StoreOptions {
  /** Backing up and restoring take the database as it is. */
  readonly migrating?: boolean;
}

/** Opens and migrates the process's database: the one at DATABASE_URL, or else the embedded one. */
export async function openStore(
  environment: Environment,
  { migrating = true }: StoreOptions = {},
): Promise<Store> {
  let embedded: EmbeddedPostgres | undefined;
  try {
    if (!environment.DATABASE_URL) {
      embedded = await openEmbeddedPostgres(environment.PRECEDENT_DATA, {
        onTrouble: (message) => logger.error(message),
      });
      beforeLeaving(embedded.release);
    }
    const url = embedded?.url ?? (await settleDatabaseUrl(environment.DATABASE_URL!));
    if (skipsCertificateCheck(url)) logger.warn(UNCHECKED_CERTIFICATE);
    process.env.DATABASE_URL = url;
    if (migrating) await migrate(url);
  } catch (error) {
    await embedded?.release();
    throw explain(error, environment);
  }
  return {
    database: getSharedDatabase(),
    async close() {
      await getSharedDatabase().close();
      await embedded?.release();
    },
  };
}

/**
 * Runs a command's work with the database. If that started the embedded server, it is stopped
 * again.
 */
export async function withDatabase<Result>(
  work: (database: Database) => Promise<Result>,
  options?: StoreOptions,
): Promise<Result> {
  const store = await openStore(readEnvironment(), options);
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => leave(128 + constants.signals[signal]));
  }
  try {
    return await work(store.database);
  } finally {
    await store.close();
  }
}
