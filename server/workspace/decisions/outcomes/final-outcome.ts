/** What has become of a decision since it was made. */
import { isUndecided } from '@/server/runtime/outcome';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { instanceId, instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import type { RecordedDecision } from '../deciding/decisions';
import { getAskedCase } from '../deciding/events';
import { reportedOutcomes } from './decided-cases';

export interface FollowedDecision extends RecordedDecision {
  /** The outcome to act on. A person's answer to a referral or a challenge comes before the rules'. */
  readonly finalOutcome: string | null;
  /** Who has yet to look at the case, if anyone has. */
  readonly waitsFor: 'team' | 'reviewer' | null;
  /** The team's label, if the case was referred, spot-checked or challenged. */
  readonly answer: string | null;
  /** What was later reported to have happened. */
  readonly trueOutcome: string | null;
}

async function loadAnswer(view: View, viewer: Viewer, decision: RecordedDecision) {
  const { concept: id, queued, challenge, by } = decision;
  if (!queued && !challenge) return { answer: null, waitsFor: null, isHidden: false };
  const [concept, instance] = await Promise.all([
    loadConcept(view, id),
    view.get(
      instances,
      instanceKey({ concept: id, inquiry: null }, instanceId(getAskedCase(decision))),
    ),
  ]);
  if (!instance) return { answer: null, waitsFor: 'team', isHidden: true } as const;
  const { label, disputed, flagged } = instance;
  // Whoever had a case referred is owed the answer, and by then the queue no longer offers the case.
  const isOwed =
    by === viewer.id && queued?.why === 'referral' && label !== null && !queued.wasLabelled;
  const isHidden = !isOwed && !maySeeLabel(viewer, concept, instance);
  if (flagged && instance.challenge && challenge)
    return { answer: null, waitsFor: 'reviewer', isHidden } as const;
  if (label === null)
    return {
      answer: null,
      waitsFor: disputed && !isHidden ? 'reviewer' : 'team',
      isHidden,
    } as const;
  return { answer: isHidden ? null : label, waitsFor: null, isHidden };
}

/** `isNew` says that the decision was made just now, so that nothing can have been reported yet. */
export async function followDecision(
  view: View,
  viewer: Viewer,
  decision: RecordedDecision,
  isNew = false,
): Promise<FollowedDecision> {
  const { id, outcome, challenge, by } = decision;
  const [{ answer, waitsFor, isHidden }, report] = await Promise.all([
    loadAnswer(view, viewer, decision),
    isNew ? undefined : view.get(reportedOutcomes, id),
  ]);
  const maySeeReport = !isHidden && (by === viewer.id || may(viewer.role, 'audit'));
  const finalOutcome = isUndecided(outcome) ? answer : ((challenge && answer) ?? outcome);
  return {
    ...decision,
    finalOutcome,
    waitsFor,
    answer,
    trueOutcome: (maySeeReport && report?.outcome) || null,
  };
}

export const followDecisions = (
  view: View,
  viewer: Viewer,
  decisions: readonly RecordedDecision[],
  isNew = false,
) => Promise.all(decisions.map((decision) => followDecision(view, viewer, decision, isNew)));
