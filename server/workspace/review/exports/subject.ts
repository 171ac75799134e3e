import type { Subject } from '@/server/workspace/core/subject';
import { exportRelease } from './export-release';

export const exportsSubject: Subject = { tasks: [exportRelease] };
