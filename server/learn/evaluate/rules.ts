import { getArguments, getPredicate, type Clause } from '@/server/logic/term';
import { decide } from '@/server/runtime/decide';
import { isTaken, separateRules } from '@/server/runtime/single-rules';
import type { LearningProblem } from '../task';
import { conceptOfTask, decideExamples, addProgramToBackground, toLabel } from './classify';
import { REFERRED, scorePredictions, type Score } from './score';

/** Examples are given as indexes into the task's. */
interface RuleCoverage {
  /** The examples that the rule takes in. Of ordered rules, only the first that fits does. */
  readonly covered: number[];
  /** Those of them that it gets wrong. A rule that refers its cases gets none wrong. */
  readonly wrong: number[];
  /** How many of the others no other rule takes in. */
  readonly alone: number;
}

export interface ProgramEvaluation {
  readonly predictions: number[];
  readonly score: Score;
  /** One for each of the program's clauses for the concept, in order. */
  readonly rules: RuleCoverage[];
  /** The examples that come out wrong and that no rule takes in. */
  readonly missed: number[];
}

/** Scores a program, which holds the rules for the concept and their helpers, rule by rule. */
export function evaluateRules(
  task: LearningProblem,
  program: readonly Clause[],
): ProgramEvaluation {
  const concept = conceptOfTask(task);
  const knowledge = addProgramToBackground(task, program);
  const decisions = decideExamples(knowledge, task);
  const predictions = decisions.map((decision) => toLabel(decision, task.classes));
  const singles = separateRules(
    knowledge,
    program.filter(({ head }) => getPredicate(head) === concept),
  );

  const rules = singles.map(() => ({ covered: [] as number[], wrong: [] as number[], alone: 0 }));
  const missed: number[] = [];
  task.examples.forEach(({ instance, label }, at) => {
    const isReferred = predictions[at] === REFERRED;
    const isRight = predictions[at] === label;
    const decision = decisions[at];
    const fitting: typeof rules = [];
    for (const [index, single] of singles.entries()) {
      const isOrdered = task.classes !== undefined || isReferred;
      if (!decision || !isTaken(decision) || (isOrdered && fitting.length > 0)) break;
      const own = decide(single, { subjects: getArguments(instance) });
      // A rule that would refer the case is never reached if an earlier one has said yes.
      if (isTaken(own) && (own.kind === 'refer') === isReferred) fitting.push(rules[index]!);
    }
    for (const rule of fitting) {
      rule.covered.push(at);
      if (!isRight && !isReferred) rule.wrong.push(at);
      else if (fitting.length === 1) rule.alone++;
    }
    if (fitting.length === 0 && !isRight && !isReferred) missed.push(at);
  });
  return { predictions, score: scorePredictions(task, predictions), rules, missed };
}
