/** The files that a workspace gives out. */
import { z } from 'zod';
import { readCheckpoint, exportLog } from '@/server/store/audit';
import { exportProvenance } from '@/server/workspace/audit/provenance/trace';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { nameAuditFile } from '@/server/workspace/verification/file-names';
import { download, workspaceRoute } from './routes';
import { id } from './schemas';

export const provenanceFile = workspaceRoute('read', async ({ compute, params }) => {
  const { rule } = z.object({ rule: id }).parse(params);
  return download(
    `rule ${rule}.prov.json`,
    'application/json',
    await compute(exportProvenance, { rule }),
  );
});

export const auditRequest = z.object({
  checkpoint: id
    .optional()
    .describe(
      'Names the file after the checkpoint at this position. It still holds the whole log.',
    ),
});

export const auditFile = workspaceRoute('audit', async ({ database: { pool }, view, params }) => {
  const { checkpoint } = auditRequest.parse(params);
  const head = await readCheckpoint(pool, view.workspace);
  const batches = exportLog(pool, head);
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      const next = await batches.next();
      if (next.done) stream.close();
      else stream.enqueue(Buffer.from(next.value));
    },
  });
  return download(
    checkpoint === undefined
      ? `${(await loadSettings(view)).name} to event ${head.position}.jsonl`
      : nameAuditFile(checkpoint),
    'application/jsonl',
    body,
  );
});
