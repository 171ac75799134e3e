import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { splitPredicate } from '@/server/logic/term';
import { saveUpload } from '@/server/store/uploads';
import { createContent } from '@/server/workspace/core/content';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import { EXPORTS } from '@/server/workspace/labelling/labels/export-format';
import { slugify } from '@/server/formats/table/names';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { findGroup } from '@/server/workspace/data/concepts/groups';
import { refuseIfArchived } from '@/server/workspace/team/settings/archive';
import { listPeople } from '@/server/auth/people';
import { download, workspaceRoute } from '../routes';
import { concept } from '../schemas';
import { isLargeConcept, streamFile } from '../stream-file';

const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

/** Reads a request's body, and stops as soon as it is known to be too large. */
async function bodyOf(request: Request): Promise<Buffer> {
  const refuseAbove = (bytes: number) => {
    if (bytes <= LIMITS.tableBytes) return;
    throw new PrecedentError('too-large', `The file is larger than ${LIMITS.tableBytes / 1e6} MB.`);
  };
  refuseAbove(Number(request.headers.get('content-length')));
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
    refuseAbove((bytes += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Takes the bytes of one file, and gives the hash by which an import names it. */
export const uploadFile = workspaceRoute('curate', async ({ database, view, request }) => {
  await refuseIfArchived(view);
  const content = createContent(await bodyOf(request));
  await saveUpload(database, view.workspace, content);
  return Response.json({ hash: content.hash });
});

export const exportParams = z.object({ concept, part: z.enum([...EXPORTS, 'workbook']) });

export const downloadLabels = workspaceRoute('audit', async (context) => {
  const { concept, part } = exportParams.parse(context.params);
  const people = await listPeople(context.database, context.view);
  const input = { concept, part, people, viewer: context.viewer };
  const lengthy = await isLargeConcept(context.view, concept);
  const bytes = await streamFile(
    (options) => context.compute(exportLabels, input, { ...options, lengthy }),
    context.request.signal,
  );
  const group = await findGroup(context.view, await loadConcept(context.view, concept));
  const name = group ? slugify(group.name) : splitPredicate(concept).name;
  return part === 'workbook'
    ? download(`${name}.xlsx`, XLSX, bytes)
    : download(`${name}-${part}.csv`, 'text/csv; charset=utf-8', bytes);
});
