import type { AuditFile } from '@/server/workspace/verification/read';
import { Inspection } from '@/server/workspace/verification/verify';
import type { Database } from './database';
import { restoreLog } from './restore';

/** Stores an audit file as a workspace with the same id and hashes, or refuses it whole. */
export async function importLog(
  database: Database,
  file: AuditFile,
): Promise<{ workspace: string; events: number }> {
  const inspection = new Inspection(file);
  const parts = inspection.parts();
  // The header names the workspace, so parts are read until the reader has seen the header.
  let first = await parts.next();
  while (!first.done && !inspection.reader.claimed) first = await parts.next();
  const workspace = inspection.reader.claimed?.workspace ?? '';
  async function* all() {
    if (!first.done) yield first.value;
    yield* parts;
  }
  await restoreLog(database, workspace, all(), { resumeJobs: true });
  return { workspace, events: inspection.reader.head.position };
}
