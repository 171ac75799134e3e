/** Several classes as rules that are tried in order and end in a default. */
import { getArguments, callable, splitPredicate, variable, type Clause } from '@/server/logic/term';
import { letterName } from '@/server/logic/terms';
import type { LearnerFinding, Learned, LearnedRule, Run } from './method';
import { countLabels, oneAgainstRest, withExamples, type LearningProblem } from './task';

/** With two classes, rules are expected for the one that is named like this. */
const AFFIRMATIVE = /^(y|yes|true|t|1|\+|pos|positive)$/i;

/** A clause for the target as one that concludes a class. */
export function concluding(task: LearningProblem, { head, body }: Clause, label: number): Clause {
  return { head: callable(head.name, [...getArguments(head), task.classes![label]!]), body };
}

/** The rule for the target that has no conditions. */
export function makeCatchAll(task: LearningProblem): Clause {
  const { name, arity } = splitPredicate(task.target);
  const args = Array.from({ length: arity }, (_, position) => variable(letterName(position)));
  return { head: callable(name, args), body: [] };
}

export function defaultRule(task: LearningProblem, label: number): LearnedRule {
  return { clause: concluding(task, makeCatchAll(task), label) };
}

/** The labels that have examples, the rarest first (Cohen 1995). */
export function rarestFirst(task: LearningProblem): number[] {
  const counts = countLabels(task);
  return [...counts.keys()]
    .filter((label) => counts[label]! > 0)
    .sort((a, b) => counts[a]! - counts[b]!);
}

function classOrder(task: LearningProblem): number[] {
  const order = rarestFirst(task);
  const last = task.classes![order.at(-1)!]!;
  return order.length === 2 && last.kind === 'atom' && AFFIRMATIVE.test(last.name)
    ? order.reverse()
    : order;
}

/** Learns each class but the last against those after it, with a learner of yes-or-no tasks. */
export function learnClassByClass<Detail>(
  task: LearningProblem,
  learn: (task: LearningProblem, run: Run, label: number) => Learned<Detail>,
  run: Run,
): Learned<Detail> {
  const order = classOrder(task);
  const rules: LearnedRule[] = [];
  const helpers: Clause[] = [];
  const findings: LearnerFinding[] = [];
  let steps = 0;
  let last: Learned<Detail> | undefined;
  for (const [position, label] of order.slice(0, -1).entries()) {
    const later = new Set(order.slice(position));
    const indexes = [...task.examples.keys()].filter((at) => later.has(task.examples[at]!.label));
    const part = oneAgainstRest(
      withExamples(
        task,
        indexes.map((at) => task.examples[at]!),
      ),
      label,
    );
    const budget = run.budget === undefined ? undefined : run.budget - steps;
    last = learn(part, { ...run, budget }, label);
    steps += last.steps;
    rules.push(
      ...last.rules.map((rule) => ({ ...rule, clause: concluding(task, rule.clause, label) })),
    );
    helpers.push(...(last.helpers ?? []));
    findings.push(
      ...last.findings.map((each) => ({
        ...each,
        examples: each.examples?.map((at) => indexes[at]!),
      })),
    );
    if (last.stopped) break;
  }
  if (rules.length > 0) rules.push(defaultRule(task, order.at(-1)!));
  const learned = { rules, helpers, findings, steps, stopped: last?.stopped };
  if (order.length > 2 || !last) return learned;
  const named = (clauses: readonly Clause[]) =>
    clauses.map((clause) => concluding(task, clause, order[0]!));
  const { boundaries, detail } = last;
  return {
    ...learned,
    detail,
    boundaries: boundaries && {
      specific: named(boundaries.specific),
      general: named(boundaries.general),
    },
  };
}
