import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import {
  ChangesRequested,
  ProposalApproved,
  ProposalCommented,
  ProposalOpened,
  ProposalRejected,
  ProposalRevised,
  ProposalWithdrawn,
  RevisionAccepted,
  ThreadResolved,
} from './events';
import { checkFoundation } from './foundation';
import { proposals } from './proposals';
import { readEdit, readRules } from './written';

export const proposalsSubject: WorkspaceSubject = {
  events: [
    ProposalOpened,
    ProposalRevised,
    ProposalCommented,
    ThreadResolved,
    ProposalApproved,
    RevisionAccepted,
    ChangesRequested,
    ProposalRejected,
    ProposalWithdrawn,
  ],
  projections: [proposals],
  tasks: [checkFoundation, readRules, readEdit],
};
