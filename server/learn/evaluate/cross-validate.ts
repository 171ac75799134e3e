import { isPrecedentError } from '@/server/errors';
import type { Method, Run } from '../method';
import { runMethod, parseSettings } from '../run';
import { withExamples, type LearningProblem } from '../task';
import { classify, programOfLearned } from './classify';
import { stratifiedFolds } from './folds';
import { scorePredictions, UNDECIDED, type Score } from './score';

interface CrossValidation {
  readonly folds: number;
  /** For each example, the label from the rules that were learned without it. */
  readonly predictions: number[];
  /** Of those predictions, pooled over the folds. */
  readonly score: Score;
}

/**
 * Stratified k-fold cross-validation, in which each fold gets the run's whole budget.
 * Gives nothing if it is cancelled, or if some fold leaves too little for the method to learn from.
 */
export function crossValidate(
  method: Method,
  task: LearningProblem,
  settings: unknown,
  run: Run,
  foldCount: number,
): CrossValidation | undefined {
  parseSettings(method, settings);
  const folds = stratifiedFolds(task.examples, foldCount, run.seed);
  const predictions = task.examples.map(() => UNDECIDED);
  for (const [number, fold] of folds.entries()) {
    if (run.cancelled?.()) return undefined;
    const message = `Checking on unseen cases: round ${number + 1} of ${folds.length}`;
    run.onProgress?.({ message, fraction: number / folds.length });

    const heldOut = new Set(fold);
    const training = withExamples(
      task,
      task.examples.filter((_, index) => !heldOut.has(index)),
    );
    const testing = withExamples(
      task,
      fold.map((index) => task.examples[index]!),
    );
    try {
      const learned = runMethod(method, training, settings, {
        ...run,
        onProgress: undefined,
        rulesOnly: true,
      });
      if (learned.stopped === 'cancelled') return undefined;
      const labels = classify(testing, programOfLearned(task, learned));
      fold.forEach((index, at) => (predictions[index] = labels[at]!));
    } catch (error) {
      if (isPrecedentError(error)) return undefined;
      throw error;
    }
  }
  return { folds: folds.length, predictions, score: scorePredictions(task, predictions) };
}
