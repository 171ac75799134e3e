import { catalogue } from '@/server/workspace/registry';
import { StoredLog } from './stored-log';
import type { Connection } from './transaction';

/** The bytes of the bulk content that an event names. The content itself is not read. */
export async function measureContents(connection: Connection, workspace: string, position: number) {
  const events = await new StoredLog(connection, workspace).events([position]);
  const hashes = events.flatMap((event) => catalogue.typeOf(event).contents?.(event.data) ?? []);
  const { rows } = await connection.query<{ bytes: number }>(
    `SELECT coalesce(sum(octet_length(bytes)), 0)::float8 AS bytes FROM contents
     WHERE workspace_id = $1 AND hash = ANY ($2)`,
    [workspace, hashes],
  );
  return rows[0]!.bytes;
}
