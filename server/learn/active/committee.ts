/**
 * The rules that the labels give now, and those that they give without each fold. The first choose
 * the next cases, and the others judge the labels that they have not seen.
 */
import { addProgramToBackground, classifyCases, programOfLearned } from '../evaluate/classify';
import { stratifiedFolds } from '../evaluate/folds';
import type { Method } from '../method';
import { runMethod } from '../run';
import { countLabels, type Example, type LearningProblem, withExamples } from '../task';

/** Fewer labels than this cannot judge one another, so the committee then has only its lead. */
const FEWEST_LABELS = 8;
/** From this many labels on, half of them are enough to judge the other half, at a third of the work. */
const MANY_LABELS = 600;
const MEMBERS = { few: 4, many: 2 };
const SETTINGS = { effort: 'quick' };
const STEPS = 100_000_000;

/** Gives the label that some rules predict for each case. The cases' own labels are ignored. */
export type Hypothesis = (cases: readonly Example[]) => number[];

export interface Committee {
  /** Learned from all the labels. */
  readonly lead: Hypothesis;
  /** The hypotheses that were each learned without the examples of one fold. */
  readonly members: readonly Hypothesis[];
  readonly folds: readonly (readonly number[])[];
}

/** There is nothing to learn until two classes have been seen. */
export const canLearn = (task: LearningProblem): boolean =>
  countLabels(task).filter((count) => count > 0).length > 1;

export function learnHypothesis(method: Method, task: LearningProblem, seed: number): Hypothesis {
  if (!canLearn(task)) return (cases) => cases.map(() => task.examples[0]?.label ?? 0);
  const program = programOfLearned(
    task,
    runMethod(method, task, SETTINGS, { seed, budget: STEPS, rulesOnly: true }),
  );
  const knowledge = addProgramToBackground(task, program);
  return (cases) => classifyCases(knowledge, withExamples(task, cases));
}

export function convene(method: Method, task: LearningProblem, seed: number): Committee {
  const count = task.examples.length < MANY_LABELS ? MEMBERS.few : MEMBERS.many;
  const folds =
    task.examples.length < FEWEST_LABELS ? [] : stratifiedFolds(task.examples, count, seed);
  const members = folds.map((unseen, number) => {
    const leftOut = new Set(unseen);
    const seen = withExamples(
      task,
      task.examples.filter((_, index) => !leftOut.has(index)),
    );
    return learnHypothesis(method, seen, seed + number + 1);
  });
  return { lead: learnHypothesis(method, task, seed), members, folds };
}

/** For each case, what each hypothesis says of it, the lead first. */
export function votesOn({ lead, members }: Committee, cases: readonly Example[]): number[][] {
  const predictions = [lead, ...members].map((predict) => predict(cases));
  return cases.map((_, at) => predictions.map((labels) => labels[at]!));
}
