import {
  CasesErased,
  ContentErased,
  DecisionsExpired,
} from '@/server/workspace/core/erasure-events';
import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { expireDecisions, retention, RetentionSet } from './retention';

/** The tasks that plan an erasure of cases use the whole catalogue, so `standalone.ts` lists them. */
export const erasureSubject: WorkspaceSubject = {
  events: [CasesErased, DecisionsExpired, ContentErased, RetentionSet],
  projections: [retention],
  jobs: [expireDecisions],
};
