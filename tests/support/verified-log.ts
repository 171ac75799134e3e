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
  const rows: { body: string; hash: string }[] = await queryOnce(
    url,
    'SELECT body, hash FROM events WHERE workspace_id = $1 ORDER BY position',
    [workspace],
  );
  const events = rows.map(({ body, hash: stored }, index) => {
    const event = JSON.parse(body) as LoggedEvent;
    assert.equal(event.position, index + 1);
    assert.equal(event.previous, rows[index - 1]?.hash ?? '0'.repeat(64));
    assert.equal(stored, hash('sha256', body));
    return event;
  });
  const head = await queryOnce(url, 'SELECT position, hash FROM workspaces WHERE id = $1', [
    workspace,
  ]);
  assert.deepEqual(head, [{ position: rows.length, hash: rows.at(-1)?.hash }]);
  return events;
}
