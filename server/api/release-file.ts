/** A release as a file, in each of its formats. */
import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import {
  EXPORT_FORMATS,
  type ExportFormat,
} from '@/server/workspace/review/exports/export-formats';
import { exportRelease } from '@/server/workspace/review/exports/export-release';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { download, workspaceRoute } from './routes';
import { readRuntimeBundle } from './runtime-bundle';
import { id } from './schemas';

export const releaseRequest = z.object({
  release: id,
  format: z.enum(Object.keys(EXPORT_FORMATS) as ExportFormat[]).default('prolog'),
  facts: z
    .stringbool()
    .optional()
    .describe(
      'Whether to include the live facts. By default js and json have only those that rules look up.',
    ),
  concept: z.string().max(1000).optional().describe('The one concept to export, if not all.'),
  table: z
    .string()
    .min(1)
    .max(LIMITS.nameLength)
    .optional()
    .describe('For sql-case: the name or alias of your table of cases.'),
  columns: z
    .enum(['headers', 'predicates'])
    .default('headers')
    .describe(
      'For sql-case: whether your columns are named by their headers or by their predicates.',
    ),
});

export const releaseFile = workspaceRoute('read', async ({ view, compute, params }) => {
  const { release, format, facts, concept, ...names } = releaseRequest.parse(params);
  const runtime = format === 'js' ? await readRuntimeBundle() : undefined;
  const request = { release, format, withFacts: facts, concept, names, runtime };
  const text = await compute(exportRelease, request);
  const { ending, type } = EXPORT_FORMATS[format];
  const { name } = await loadSettings(view);
  return download(`${name} release ${release}.${ending}`, `${type}; charset=utf-8`, text);
});
