import type pg from 'pg';
import { noSuchWorkspace } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { readHead } from './stored-log';
import { StoredView } from './stored-view';
import type { Connection } from './transaction';

export interface Snapshot {
  readonly view: View;
  close(): Promise<void>;
}

/** Starts a read-only transaction in which every read sees the workspace at the same position. */
export async function beginSnapshot(pool: pg.Pool, workspace: string): Promise<Snapshot> {
  const client = await pool.connect();
  let closed: Promise<void> | undefined;
  const close = () =>
    (closed ??= client.query('ROLLBACK').then(
      () => client.release(),
      () => client.release(true),
    ));
  const whileOpen: Connection = {
    query(statement, values) {
      if (closed) throw new Error('The view was read after it was closed');
      return client.query(statement, values);
    },
  };
  try {
    const [, head] = await Promise.all([
      client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'),
      readHead(client, workspace),
    ]);
    if (!head) throw noSuchWorkspace();
    return { view: new StoredView(whileOpen, workspace, head.position), close };
  } catch (error) {
    await close();
    throw error;
  }
}
