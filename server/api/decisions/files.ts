import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { writeCsv } from '@/server/formats/table/write';
import {
  decisionRows,
  exportDecidedFile,
} from '@/server/workspace/decisions/outcomes/decided-files';
import { download, workspaceRoute } from '../routes';
import { id } from '../schemas';

const CSV = 'text/csv; charset=utf-8';

export const decisionsRequest = z.object({
  file: id.optional().describe('A decided file, which comes back with its own columns.'),
  from: id.optional().describe('Instead of `file`: the first and the last decision.'),
  to: id.optional(),
});

export const decisionsFile = workspaceRoute('read', async ({ view, viewer, compute, params }) => {
  const { file, from, to } = decisionsRequest.parse(params);
  if (file !== undefined) {
    const { name, bytes } = await compute(exportDecidedFile, { file, viewer });
    return download(`${name.replace(/\.\w+$/, '')} decided.csv`, CSV, bytes);
  }
  if (from === undefined || to === undefined)
    throw new PrecedentError('bad-input', 'Give file, or both from and to.');
  const rows = await decisionRows(view, viewer, { from, to });
  return download(`decisions ${from} to ${to}.csv`, CSV, writeCsv({ rows }));
});
