import type pg from 'pg';
import type { Checkpoint } from '@/server/formats/audit-file';
import { auditLines } from '@/server/workspace/verification/export';
import type { AuditFile } from '@/server/workspace/verification/read';
import { noSuchWorkspace } from '@/server/workspace/core/roles';
import { readHead, StoredLog } from './log/stored-log';

export async function readCheckpoint(pool: pg.Pool, workspace: string): Promise<Checkpoint> {
  const head = await readHead(pool, workspace);
  if (!head) throw noSuchWorkspace();
  return { workspace, position: head.position, hash: head.hash };
}

/**
 * Yields the text of the audit file up to a checkpoint. Events never change, so no transaction is
 * needed.
 */
export async function* exportLog(pool: pg.Pool, head: Checkpoint): AsyncGenerator<string> {
  const log = new StoredLog(pool, head.workspace);
  const lines = auditLines({
    head,
    batches: log.stored(head.position),
    content: (hash) => log.content(hash),
  });
  for await (const batch of lines) if (batch.length > 0) yield `${batch.join('\n')}\n`;
}

/** Presents a stored workspace as an audit file, so that the same code can verify both. */
export function asAuditFile(pool: pg.Pool, head: Checkpoint): AuditFile {
  return {
    name: 'the log',
    async *open() {
      for await (const text of exportLog(pool, head)) yield Buffer.from(text);
    },
  };
}
