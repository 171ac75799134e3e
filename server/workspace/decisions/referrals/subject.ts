import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { spotCheckShares, SpotChecksSet } from './spot-checks';

export const referralsSubject: WorkspaceSubject = {
  events: [SpotChecksSet],
  projections: [spotCheckShares],
};
