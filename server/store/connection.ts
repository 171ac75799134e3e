/** Turns the DATABASE_URL that an operator gives into connections that behave alike on every server. */
import pg from 'pg';
import { PrecedentError } from '../errors';
import { getErrorCode, getErrorMessage } from '../system-error';

/** Edits the query alone, because `URL` refuses addresses that pg accepts, such as one with no host. */
function editParameters(url: string, edit: (parameters: URLSearchParams) => void): string {
  const parameters = readParameters(url);
  edit(parameters);
  const query = parameters.toString();
  return url.split('?', 1)[0]! + (query && `?${query}`);
}

function readParameters(url: string): URLSearchParams {
  return new URLSearchParams(url.includes('?') ? url.slice(url.indexOf('?') + 1) : '');
}

/** The schema that holds Precedent's tables. `settleDatabaseUrl` writes it into the address. */
export function readSchemaName(url: string): string {
  return readParameters(url).get('schema') ?? 'public';
}

/**
 * Overrides whatever the server, the database or the role has set. The default search path starts
 * with the role's name, Prisma takes times to be in UTC, pg reads only ISO dates, and an append
 * must see what was committed while it waited for its lock.
 */
export async function pinSession(client: pg.ClientBase, url: string): Promise<void> {
  await client.query(
    `SELECT set_config('search_path', quote_ident($1), false),
            set_config('TimeZone', 'UTC', false),
            set_config('DateStyle', 'ISO, YMD', false),
            set_config('default_transaction_isolation', 'read committed', false)`,
    [readSchemaName(url)],
  );
}

/** Does some work on a connection of its own. Ending it frees its locks and rolls back what is open. */
export async function withClient<Result>(
  url: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  // A lost connection also rejects the query in flight, which is where it is reported.
  client.on('error', () => {});
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** Gives `sslmode` the meaning that it has in psql. Left alone, pg takes every mode as `verify-full`. */
function adoptPostgresTlsModes(parameters: URLSearchParams): void {
  const mode = parameters.get('sslmode');
  if (parameters.get('sslrootcert') === 'system') {
    parameters.delete('sslrootcert');
    parameters.set('sslmode', 'verify-full');
  } else if (mode === 'verify-ca' && !parameters.has('sslrootcert')) {
    // Anyone can have a certificate from a public authority, so the host's name must be checked too.
    parameters.set('sslmode', 'verify-full');
  } else if (mode !== null && mode !== 'no-verify') {
    parameters.set('sslmode', mode === 'allow' ? 'prefer' : mode);
    parameters.set('uselibpqcompat', 'true');
  }
}

/** Whether the connection is encrypted, but to a server whose certificate nobody checks. */
export function skipsCertificateCheck(url: string): boolean {
  const parameters = readParameters(url);
  const mode = parameters.get('sslmode');
  return mode === 'prefer' || (mode === 'require' && !parameters.has('sslrootcert'));
}

/**
 * The tables stay wherever they are, with `public` first. A new installation goes into `public`,
 * or into the role's own schema if the role may not create tables there.
 */
async function chooseSchema(client: pg.Client): Promise<string> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT nspname AS name FROM (
       SELECT nspname, oid, (SELECT count(*) = 2 FROM pg_class
                             WHERE relnamespace = n.oid AND pg_has_role(relowner, 'USAGE')
                               AND relname IN ('_prisma_migrations', 'past_states')) AS installed
       FROM pg_namespace n
     ) AS schemas
     WHERE installed OR (nspname IN ('public', current_schema()) AND has_schema_privilege(oid, 'CREATE'))
     ORDER BY installed DESC, nspname = 'public' DESC, nspname = current_schema() DESC, oid LIMIT 1`,
  );
  if (rows[0]) return rows[0].name;
  // A role that owns none of the tables may still have been granted the use of them.
  const shared = await client.query<{ found: boolean }>(
    `SELECT to_regclass('public.past_states') IS NOT NULL AS found`,
  );
  if (shared.rows[0]?.found) return 'public';
  throw new PrecedentError(
    'unavailable',
    'The role in DATABASE_URL may not create tables in any schema. Make it the owner of the ' +
      'database, or run: GRANT CREATE ON SCHEMA public TO the role.',
  );
}

function explainCertificate(error: unknown): unknown {
  if (!/CERT|UNABLE_TO_VERIFY/.test(getErrorCode(error) ?? '')) return error;
  return new PrecedentError(
    'unavailable',
    `The certificate of the database at DATABASE_URL was refused: ${getErrorMessage(error)}. ` +
      "Check the host's name, and add sslrootcert=FILE with the certificate of its authority.",
  );
}

/** Connects once, and returns the address that all later connections use. */
export async function settleDatabaseUrl(given: string): Promise<string> {
  const url = editParameters(given, adoptPostgresTlsModes);
  try {
    const schema = await withClient(url, chooseSchema);
    return editParameters(url, (parameters) => parameters.set('schema', schema));
  } catch (error) {
    const isOptional = readParameters(url).get('sslmode') === 'prefer';
    if (!isOptional || !getErrorMessage(error).includes('does not support SSL')) {
      throw explainCertificate(error);
    }
    return settleDatabaseUrl(editParameters(url, (all) => all.set('sslmode', 'disable')));
  }
}
