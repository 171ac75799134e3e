import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { exportRelease } from './export-release';
import { draftFromDmn } from './import-dmn';

export const exportsSubject: WorkspaceSubject = { tasks: [exportRelease, draftFromDmn] };
