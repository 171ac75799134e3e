/**
 * The routes that carry files. Each is served under /api/workspaces/{workspace}, and also under
 * /api/v1/workspaces/{workspace}/files, because generated clients take one address for all routes.
 */
import { z } from 'zod';
import type { Permission } from '@/server/workspace/core/roles';
import { EXPORT_FORMATS } from '@/server/workspace/review/exports/export-formats';
import { auditFile, auditRequest, provenanceFile } from '../files';
import { releaseFile, releaseRequest } from '../release-file';
import { decisionsFile, decisionsRequest } from '../decisions/files';
import { downloadLabels, exportParams, uploadFile } from '../labels/files';
import type { workspaceRoute } from '../routes';
import { sourceFile, sourceRequest } from '../source-file';
import { parsePathParameter } from './endpoints';

export interface FileRoute {
  readonly name: string;
  /** Every `{field}` in it is a number. */
  readonly path: `/${string}`;
  readonly summary: string;
  readonly access: Permission;
  readonly query?: z.ZodObject;
  /** The media type of the body. A route that takes one is a POST, and any other is a GET. */
  readonly takes?: string;
  /** The media types of the file, or the schema of a JSON answer. */
  readonly gives: readonly string[] | z.ZodType;
  readonly handle: ReturnType<typeof workspaceRoute>;
}

export const FILE_ROUTES: readonly FileRoute[] = [
  {
    name: 'upload',
    path: '/uploads',
    summary: 'Upload a table or a task file, for an import to name by its hash',
    access: 'curate',
    takes: 'application/octet-stream',
    gives: z.object({ hash: z.string() }),
    handle: uploadFile,
  },
  {
    name: 'source',
    path: '/sources/{source}',
    summary: 'Download a Prolog source',
    access: 'read',
    query: sourceRequest.omit({ source: true }),
    gives: ['text/plain'],
    handle: sourceFile,
  },
  {
    name: 'labels',
    path: '/labels',
    summary: 'Download the cases, answers, labels or notes of a concept',
    access: 'audit',
    query: exportParams,
    gives: ['text/csv', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
    handle: downloadLabels,
  },
  {
    name: 'release',
    path: '/releases/{release}',
    summary: 'Download a release',
    access: 'read',
    query: releaseRequest.omit({ release: true }),
    gives: [...new Set(Object.values(EXPORT_FORMATS).map(({ type }) => type))],
    handle: releaseFile,
  },
  {
    name: 'decisions',
    path: '/decisions',
    summary: 'Download a range of decisions, or a decided file with its own columns',
    access: 'read',
    query: decisionsRequest,
    gives: ['text/csv'],
    handle: decisionsFile,
  },
  {
    name: 'provenance',
    path: '/rules/{rule}/provenance',
    summary: 'Download the provenance of a rule as PROV-JSON',
    access: 'read',
    gives: ['application/json'],
    handle: provenanceFile,
  },
  {
    name: 'audit',
    path: '/audit',
    summary: 'Download the audit file',
    access: 'audit',
    query: auditRequest,
    gives: ['application/jsonl'],
    handle: auditFile,
  },
];

/** Finds the file route at a path under /api/v1, with the fields that the path gives. */
export function findFileRoute([first, workspace = '', third, ...rest]: readonly string[]) {
  if (first !== 'workspaces' || third !== 'files') return undefined;
  for (const route of FILE_ROUTES) {
    const segments = route.path.split('/').slice(1);
    const params: Record<string, string> = { workspace };
    const fits = (segment: string, index: number) => {
      const field = parsePathParameter(segment);
      if (field) params[field] = rest[index]!;
      return field !== undefined || segment === rest[index];
    };
    if (segments.length === rest.length && segments.every(fits)) return { route, params };
  }
  return undefined;
}
