import type { Subject } from '@/server/workspace/core/subject';
import { diffReleases, listFoundations } from './compare';

export const releaseComparisonsSubject: Subject = { tasks: [diffReleases, listFoundations] };
