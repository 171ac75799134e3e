/** Tells what became of each of the policy's rules, and what the revised rules still get wrong. */
import { formatNumber } from '@/server/counts';
import { splitPredicate, type Clause } from '@/server/logic/term';
import { calledPredicates, mentionedPredicates } from '../dependencies';
import { addProgramToBackground, decideExamples, toLabel } from '../evaluate/classify';
import { programOfLearned } from '../evaluate/classify';
import { listSomeExamples } from '../examples';
import type { Learned, LearnerFinding } from '../method';
import type { LearningProblem } from '../task';
import type { Policy, RevisedRule } from './policy';
import { findMoved } from './scorer';

/** A learned rule, with the index of the policy's rule that it is or was made from. */
export interface TracedClause {
  readonly clause: Clause;
  readonly source?: number;
}

/** The most examples that one finding lists. */
const MOST_LISTED = 1000;

/** The examples that the rules get wrong when they really decide. A referred case is no mistake. */
function findWrong(task: LearningProblem, clauses: readonly Clause[]): number[] {
  const program = programOfLearned(task, { rules: clauses.map((clause) => ({ clause })) });
  return decideExamples(addProgramToBackground(task, program), task).flatMap((decision, at) =>
    decision?.kind === 'refer' || toLabel(decision, task.classes) === task.examples[at]!.label
      ? []
      : at,
  );
}

export const countWrong = (task: LearningProblem, clauses: readonly Clause[]): number =>
  findWrong(task, clauses).length;

export function reportRevision(
  task: LearningProblem,
  policy: Policy,
  revised: readonly TracedClause[],
): Omit<Learned<never>, 'steps'> {
  const rules = listFates(policy, revised);
  const isUnchanged = rules.every(({ fate, moved }) => fate === 'kept' && !moved);
  const wrong = findWrong(
    task,
    revised.map(({ clause }) => clause),
  );
  const wrongBefore = isUnchanged
    ? wrong.length
    : countWrong(
        task,
        policy.rules.map(({ clause }) => clause),
      );
  return {
    rules: revised.map(({ clause }) => ({ clause })),
    helpers: policy.helpers,
    findings: [
      ...reportRemainingMistakes(task, wrong, revised.length === 0),
      ...reportUnmetWishes(task, policy, revised),
    ],
    revision: { rules, wrongBefore, wrongAfter: wrong.length },
  };
}

function listFates(policy: Policy, revised: readonly TracedClause[]): RevisedRule[] {
  const moved = findMoved(revised.flatMap(({ source }) => source ?? []));
  const fates = revised.map(({ clause, source }, after): RevisedRule => {
    if (source === undefined) return { fate: 'added', after };
    const fate = clause === policy.rules[source]!.clause ? 'kept' : 'changed';
    return { fate, before: source, after, ...(moved.has(source) && { moved: true }) };
  });
  for (const before of policy.rules.keys()) {
    if (fates.some((one) => one.before === before)) continue;
    const predecessor = fates.findIndex((one) => one.before === before - 1);
    fates.splice(predecessor + 1, 0, { fate: 'dropped', before });
  }
  return fates;
}

function reportRemainingMistakes(
  { examples }: LearningProblem,
  wrong: readonly number[],
  isEmpty: boolean,
): LearnerFinding[] {
  if (isEmpty) {
    const message = 'The cases fit better without any of the rules, and no new rule was found.';
    return [{ kind: 'no-rule', message }];
  }
  if (wrong.length === 0) return [];
  const names = listSomeExamples(wrong.map((at) => examples[at]!.instance));
  const message = `The rules disagree with ${formatNumber(wrong.length)} of the ${formatNumber(examples.length)} cases: ${names}. No further change that is allowed puts enough of them right to be worth making.`;
  return [{ kind: 'exceptions', message, examples: wrong.slice(0, MOST_LISTED) }];
}

function reportUnmetWishes(
  task: LearningProblem,
  policy: Policy,
  revised: readonly TracedClause[],
): LearnerFinding[] {
  const { ignoredColumns = [], maxRules = Infinity } = task.wishes ?? {};
  const knowledge = addProgramToBackground(task, programOfLearned(task, { rules: [] }));
  const findings = revised.flatMap(({ clause, source }): LearnerFinding[] => {
    const used = [...calledPredicates(knowledge, mentionedPredicates(clause))].some((predicate) =>
      ignoredColumns.includes(splitPredicate(predicate).name),
    );
    const why = policy.rules[source ?? -1]?.locked ? 'it is locked' : 'learning cannot change it';
    const message = `This rule uses a column that rules must not use. It stays, because ${why}.`;
    return used ? [{ kind: 'wish-not-followed', message, clause }] : [];
  });
  const count = revised.filter(({ clause }) => clause.body.length > 0).length;
  if (count <= maxRules + (task.wishes?.referBelow ? 1 : 0)) return findings;
  const message = `There are more rules than the cap of ${maxRules}, because learning may not drop those that are locked or that refer their cases.`;
  return [...findings, { kind: 'wish-not-followed', message }];
}
