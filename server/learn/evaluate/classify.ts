/** Runs rules on examples with `decide`, so that a score tells what the rules will do in use. */
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { getArguments, getPredicate, splitPredicate, type Clause } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { decide } from '@/server/runtime/decide';
import type { Decision } from '@/server/runtime/decision';
import type { Learned } from '../method';
import { NEGATIVE, POSITIVE, type LearningProblem } from '../task';
import { REFERRED, UNDECIDED } from './score';

export type Cases = Pick<LearningProblem, 'target' | 'examples' | 'classes'>;

/** The predicate of the rules' heads: the target, with one more argument if there are classes. */
export function conceptOfTask({
  target,
  classes,
}: Pick<LearningProblem, 'target' | 'classes'>): string {
  const { name, arity } = splitPredicate(target);
  return `${name}/${arity + (classes ? 1 : 0)}`;
}

/** A learner's rules, with its own helpers and those of the theory. */
export function programOfLearned(
  task: LearningProblem,
  { rules, helpers = [] }: Pick<Learned, 'rules' | 'helpers'>,
): Clause[] {
  const concept = conceptOfTask(task);
  const ofTheory = task.theory.filter(({ head }) => getPredicate(head) !== concept);
  return [...rules.map(({ clause }) => clause), ...helpers, ...ofTheory];
}

/** The task's background with a program, which holds the rules for the concept and their helpers. */
export function addProgramToBackground(
  task: LearningProblem,
  program: readonly Clause[],
): Knowledge {
  return task.knowledge.withClauses(program).withDeclared([conceptOfTask(task)]);
}

/** The label that a program gives each example, or `REFERRED` or `UNDECIDED`. */
export function classify(task: LearningProblem, program: readonly Clause[]): number[] {
  return classifyCases(addProgramToBackground(task, program), task);
}

/** The same for knowledge that already defines the concept, such as a workspace's rule base. */
export function classifyCases(knowledge: Knowledge, cases: Cases): number[] {
  return decideExamples(knowledge, cases).map((decision) => toLabel(decision, cases.classes));
}

/** Fewer examples than this do not show that rules give up on most. */
const FEWEST_TO_STOP = 4;

/**
 * One decision for each example. Rules that loop would spend the whole budget on every example, so
 * once they have run out on `LIMITS.examplesGivenUp` of them, the rest are not put to them. Rules
 * that run out on most examples are stopped sooner.
 */
export function decideExamples(knowledge: Knowledge, cases: Cases): (Decision | undefined)[] {
  const ruleSet = { concept: conceptOfTask(cases), knowledge };
  let givenUp = 0;
  let tried = 0;
  return cases.examples.map(({ instance }) => {
    const mostlyGivesUp = givenUp >= FEWEST_TO_STOP && 2 * givenUp > tried;
    if (mostlyGivesUp || givenUp >= LIMITS.examplesGivenUp) return undefined;
    tried++;
    const decision = decide(ruleSet, { subjects: getArguments(instance) });
    if (decision.kind === 'gave-up' && decision.cause === 'budget') givenUp++;
    return decision;
  });
}

/** The label that a decision gives, or `REFERRED`, or `UNDECIDED` if it gives none of the task's. */
export function toLabel(
  decision: Decision | undefined,
  classes: LearningProblem['classes'],
): number {
  if (decision?.kind === 'yes') return POSITIVE;
  if (decision?.kind === 'no') return NEGATIVE;
  if (decision?.kind === 'refer') return REFERRED;
  if (decision?.kind !== 'class') return UNDECIDED;
  const label = classes!.findIndex((each) => equal(each, decision.class));
  return label < 0 ? UNDECIDED : label;
}
