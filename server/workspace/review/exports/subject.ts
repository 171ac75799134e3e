import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { exportRelease } from './export-release';

export const exportsSubject: WorkspaceSubject = { tasks: [exportRelease] };
