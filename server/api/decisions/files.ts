import { z } from 'zod';
import { writeCsv } from '@/server/formats/table/write';
import { decisionRows } from '@/server/workspace/decisions/deciding/sheet';
import { download, workspaceRoute } from '../routes';
import { id } from '../schemas';

export const decisionsRequest = z.object({ from: id, to: id });

export const decisionsFile = workspaceRoute('read', async ({ view, viewer, params }) => {
  const range = decisionsRequest.parse(params);
  const rows = await decisionRows(view, viewer, range);
  return download(
    `decisions ${range.from} to ${range.to}.csv`,
    'text/csv; charset=utf-8',
    writeCsv({ rows }),
  );
});
