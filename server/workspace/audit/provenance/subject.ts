import { may } from '@/server/workspace/core/roles';
import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { findDependents } from './dependents';
import {
  AcceptedChangesEnded,
  FlagLifted,
  flags,
  openFlags,
  RuleConfirmed,
  RuleFlagged,
} from './flags';
import { countRuleReasons } from './reasons-behind';
import { exportProvenance, traceRule } from './trace';
import { watchEvidence } from './watch';

export const provenanceSubject: WorkspaceSubject = {
  events: [RuleFlagged, FlagLifted, RuleConfirmed, AcceptedChangesEnded],
  projections: [flags],
  tasks: [traceRule, exportProvenance, findDependents, countRuleReasons],
  jobs: [watchEvidence],
  async waiting(view, { role }) {
    const open = may(role, 'review') ? await openFlags(view) : [];
    const link = open.length === 1 ? `/rules/${open[0]?.rule}` : '/rules';
    const detail = 'Evidence that they rest on was retracted, overruled or changed.';
    return [{ title: 'Rules that need another look', detail, link, count: open.length }];
  },
};
