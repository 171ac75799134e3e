import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { queryOnce } from './create-database';

interface LoggedEvent {
  readonly position: number;
  readonly previous: string;
  readonly type: string;
  readonly cause: { readonly id: string };
}

/** A workspace's events, once their chain has been checked with none of the product's own code. */
export async function verifiedLog(url: string, workspace: string): Promise<LoggedEvent[]> {
  // One statement reads the head too, because a job may be appending at this moment.
  const rows: { body: string; hash: string; head: string }[] = await queryOnce(
    url,
    `SELECT body, hash, (SELECT position || ' ' || hash FROM workspaces WHERE id = $1) AS head
     FROM events WHERE workspace_id = $1 ORDER BY position`,
    [workspace],
  );
  const events = rows.map(({ body, hash: stored }, index) => {
    const event = JSON.parse(body) as LoggedEvent;
    assert.equal(event.position, index + 1);
    assert.equal(event.previous, rows[index - 1]?.hash ?? '0'.repeat(64));
    assert.equal(stored, hash('sha256', body));
    return event;
  });
  assert.equal(rows[0]?.head, `${rows.length} ${rows.at(-1)?.hash}`);
  return events;
}
