import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import * as events from '@/server/workspace/data/tables/events';
import { importedTables, imports } from '@/server/workspace/data/tables/imports';
import { runImport } from './job';
import { previewTables, previewTask } from './preview';

export const importsSubject: WorkspaceSubject = {
  events: Object.values(events),
  projections: [imports, importedTables],
  tasks: [previewTables, previewTask],
  jobs: [runImport],
};
