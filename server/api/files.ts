/** The files that a workspace gives out. */
import { z } from 'zod';
import { readCheckpoint, exportLog } from '@/server/store/audit';
import { EXPORT_FORMATS, exportRelease } from '@/server/workspace/review/exports/export-release';
import { exportProvenance } from '@/server/workspace/audit/provenance/trace';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { download, workspaceRoute } from './routes';
import { id } from './schemas';

export const releaseRequest = z.object({
  release: id,
  format: z.enum(['prolog', 'json', 'sql']).default('prolog'),
  facts: z.stringbool().default(true),
});

export const releaseFile = workspaceRoute('read', async ({ view, compute, params }) => {
  const { release, format, facts } = releaseRequest.parse(params);
  const text = await compute(exportRelease, { release, format, withFacts: facts });
  const { ending, type } = EXPORT_FORMATS[format];
  return download(
    `${(await loadSettings(view)).name} release ${release}.${ending}`,
    `${type}; charset=utf-8`,
    text,
  );
});

export const provenanceFile = workspaceRoute('read', async ({ compute, params }) => {
  const { rule } = z.object({ rule: id }).parse(params);
  return download(
    `rule ${rule}.prov.json`,
    'application/json',
    await compute(exportProvenance, { rule }),
  );
});

export const auditFile = workspaceRoute('audit', async ({ database: { pool }, view }) => {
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
    `${(await loadSettings(view)).name} to event ${head.position}.jsonl`,
    'application/jsonl',
    body,
  );
});
