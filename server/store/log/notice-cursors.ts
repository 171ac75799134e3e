/** How far each log has been turned into notices and webhook deliveries. */
import type { Connection } from './transaction';

export interface Backlog {
  readonly workspace: string;
  /** The last position that has been dealt with. */
  readonly cursor: number;
  /** The last position of the log. */
  readonly head: number;
}

export async function listBacklogs(connection: Connection): Promise<Backlog[]> {
  const { rows } = await connection.query<Backlog>({
    name: 'list-backlogs',
    text: `SELECT w.id AS workspace, coalesce(c.position, 0) AS cursor, w.position AS head
           FROM workspaces w LEFT JOIN notice_cursors c ON c.workspace_id = w.id
           WHERE w.position > coalesce(c.position, 0)`,
  });
  return rows;
}

/** Moves a cursor to the end of its log, so that nobody is told of the events so far. */
export async function skipBacklog(connection: Connection, workspace: string): Promise<void> {
  await connection.query(
    'INSERT INTO notice_cursors SELECT id, position FROM workspaces WHERE id = $1',
    [workspace],
  );
}
