import type pg from 'pg';
import { PrecedentError } from '@/server/errors';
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
 * Yields the text of the audit file up to a checkpoint. It needs no transaction, because only an
 * erasure changes what is stored, and the export fails if there has been one since the checkpoint.
 */
export async function* exportLog(pool: pg.Pool, head: Checkpoint): AsyncGenerator<string> {
  const log = new StoredLog(pool, head.workspace);
  const lines = auditLines({
    head,
    batches: log.stored(head.position),
    content: (hash) => log.content(hash),
  });
  // The last lines are held back, so that a file which an erasure has overtaken is never complete.
  let held = '';
  try {
    for await (const batch of lines) {
      if (batch.length === 0) continue;
      if (held !== '') yield held;
      held = `${batch.join('\n')}\n`;
    }
  } catch (error) {
    await refuseIfErasedSince(pool, head);
    throw error;
  }
  await refuseIfErasedSince(pool, head);
  yield held;
}

async function refuseIfErasedSince(pool: pg.Pool, { workspace, position }: Checkpoint) {
  if (((await readHead(pool, workspace))?.erased ?? 0) <= position) return;
  throw new PrecedentError(
    'conflict',
    'Content was erased while the log was being read. Try again.',
  );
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
