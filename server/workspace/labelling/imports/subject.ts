import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import * as events from '@/server/workspace/data/tables/events';
import { importedTables, imports } from '@/server/workspace/data/tables/imports';
import { listSourceColumns, prepareColumnChange, previewColumnChange } from './columns';
import { runImport } from './job';
import { checkTables, previewTables, previewTask } from './preview';

export const importsSubject: WorkspaceSubject = {
  events: Object.values(events),
  projections: [imports, importedTables],
  tasks: [
    previewTables,
    checkTables,
    previewTask,
    listSourceColumns,
    previewColumnChange,
    prepareColumnChange,
  ],
  jobs: [runImport],
};
