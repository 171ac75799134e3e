/** Joins decisions with what the team later says about their cases, and with reported outcomes. */
import { isUndecided } from '@/server/runtime/outcome';
import {
  on,
  type Projection,
  put,
  update,
  upsert,
  withFields,
} from '@/server/workspace/core/projection';
import {
  Adjudicated,
  InstancesAdded,
  LabelChanged,
} from '@/server/workspace/labelling/labels/events';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { AnswersRenamed } from '@/server/workspace/labelling/labels/class-events';
import { summariseDecision } from '../deciding/decisions';
import { DecisionChallenged, DecisionMade, type DecisionSummary } from '../deciding/events';
import { OutcomesReported } from './events';

/** Why the team looked at a decided case. `answer` means in the ordinary course of classifying. */
export type CheckKind = 'referral' | 'spot-check' | 'challenge' | 'answer';

interface Check {
  readonly decided: DecisionSummary;
  /** Null until the team has settled the case. */
  readonly answer: string | null;
}

export interface DecidedCase {
  readonly concept: string;
  readonly latest?: DecisionSummary;
  /** Whether the latest decision was on values of its own, which a later label may not be about. */
  readonly hadOwnFacts?: boolean;
  /** A case counts once for each kind, however often it is decided. */
  readonly checks: Partial<Record<CheckKind, Check>>;
}

function change(concept: string, text: string, evolve: (was: DecidedCase) => DecidedCase) {
  return upsert<DecidedCase>([concept, instanceId(text)], (was) =>
    evolve(was ?? { concept, checks: {} }),
  );
}

/** An answer stays with the decision that it followed. */
function addCheck(was: DecidedCase, kind: CheckKind, decided: DecisionSummary): DecidedCase {
  if (was.checks[kind]?.answer != null) return was;
  return { ...was, checks: { ...was.checks, [kind]: { decided, answer: null } } };
}

function answerChecks(was: DecidedCase, answer: string | null): DecidedCase {
  const checks = Object.entries(was.checks).map(
    ([kind, check]) => [kind, { ...check, answer }] as const,
  );
  return checks.length > 0 ? { ...was, checks: Object.fromEntries(checks) } : was;
}

function addFirstLabel(was: DecidedCase, label: string): DecidedCase {
  const { latest, hadOwnFacts, checks } = was;
  const isUnasked = Object.keys(checks).length === 0;
  const counts = latest && isUnasked && !hadOwnFacts && !isUndecided(latest.outcome);
  return answerChecks(counts ? addCheck(was, 'answer', latest) : was, label);
}

function renameChecks(was: DecidedCase, from: string, to: string): DecidedCase {
  const isRenamed = Object.values(was.checks).some(({ answer }) => answer === from);
  return isRenamed ? answerChecks(was, to) : was;
}

/** By concept and instance id. A label from before a decision never counts, since the rules may have been learned from it. */
export const decidedCases: Projection<DecidedCase> = {
  name: 'decided-case',
  folds: [
    on(DecisionMade, (event) => {
      const { concept, case: text, facts, queued } = event.data;
      const latest = summariseDecision(event.data, event.position, event.time);
      const noted = change(concept, text, (was) =>
        withFields(was, { latest, hadOwnFacts: facts !== '' }),
      );
      if (!queued || queued.wasLabelled) return noted;
      return [noted, change(concept, queued.case, (was) => addCheck(was, queued.why, latest))];
    }),
    on(DecisionChallenged, ({ data: { concept, about } }) => {
      if (!about) return [];
      const { case: text, ...decided } = about;
      return change(concept, text, (was) => addCheck(was, 'challenge', decided));
    }),
    // An early challenge did not name its case, but the event that then queued the case does.
    on(InstancesAdded, ({ data, cause }) =>
      cause.command === 'ChallengeDecision'
        ? data.instances.map(({ id }) =>
            update<DecidedCase>([data.concept, id], (was) =>
              was.latest && !was.checks.challenge ? addCheck(was, 'challenge', was.latest) : was,
            ),
          )
        : [],
    ),
    // A reviewer who confirms a challenged label changes no label, but has answered the challenge.
    on(Adjudicated, ({ data: { concept, inquiry, instance, label } }) =>
      inquiry === null && label !== null
        ? update([concept, instance], (was) => answerChecks(was, label))
        : [],
    ),
    on(AnswersRenamed, ({ data: { concept, instances, from, to } }) =>
      instances.map((id) => update([concept, id], (was) => renameChecks(was, from, to))),
    ),
    on(LabelChanged, ({ data: { concept, inquiry, instance, label, previous, again } }) =>
      inquiry === null
        ? update([concept, instance], (was) =>
            label !== null && previous === null && !again
              ? addFirstLabel(was, label)
              : answerChecks(was, label),
          )
        : [],
    ),
  ],
};

export interface ReportedOutcome {
  readonly concept: string;
  readonly decided: DecisionSummary;
  readonly outcome: string;
}

/** By decision. */
export const reportedOutcomes: Projection<ReportedOutcome> = {
  name: 'reported-outcome',
  folds: [
    on(OutcomesReported, ({ data: { concept, reports } }) =>
      reports.map((report) => put(report.decided.decision, { concept, ...report })),
    ),
  ],
};
