import { POSITIVE, type LearningProblem } from '../task';

/** The prediction for an example on which the rules gave up, or gave none of the classes. */
export const UNDECIDED = -1;

/** The prediction for an example that the rules leave to a person. It is neither right nor wrong. */
export const REFERRED = -2;

/** Whether a prediction is one of the labels. */
export const isLabel = (prediction: number): boolean => prediction >= 0;

interface ClassScore {
  /** How many of the examples that were not referred carry the label. */
  readonly labelled: number;
  /** How many the rules put in the class. */
  readonly predicted: number;
  readonly correct: number;
  /** Null when the rules put no example in the class. */
  readonly precision: number | null;
  /** Null when no example carries the label. */
  readonly recall: number | null;
}

/** Referred examples are left out of every figure. */
export interface Score {
  readonly examples: number;
  readonly correct: number;
  readonly undecided: number;
  readonly accuracy: number | null;
  /** That of the positive class; with several classes, the mean of those that have one. */
  readonly precision: number | null;
  readonly recall: number | null;
  /** By label. */
  readonly classes: readonly ClassScore[];
}

const share = (part: number, whole: number) => (whole === 0 ? null : part / whole);

function mean(values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return share(
    known.reduce((sum, value) => sum + value, 0),
    known.length,
  );
}

/** Compares predictions, one for each example, with the labels. An undecided example is wrong. */
export function scorePredictions(
  task: Pick<LearningProblem, 'examples' | 'classes'>,
  predictions: readonly number[],
): Score {
  return scoreCells(task.classes?.length, toCells(task, predictions));
}

/** One cell for each example, with its prediction. */
export function toCells(
  { examples }: Pick<LearningProblem, 'examples'>,
  predictions: readonly number[],
): ConfusionCell[] {
  return examples.map(({ label }, index) => ({
    label,
    prediction: predictions[index] ?? UNDECIDED,
    count: 1,
  }));
}

/** How many examples with one label were given one prediction. */
export interface ConfusionCell {
  readonly label: number;
  readonly prediction: number;
  readonly count: number;
}

/** With no number of classes, the labels are negative and positive. */
export function scoreCells(classCount: number | undefined, cells: readonly ConfusionCell[]): Score {
  const counts = Array.from({ length: classCount ?? 2 }, () => ({
    labelled: 0,
    predicted: 0,
    correct: 0,
  }));
  let undecided = 0;
  let examples = 0;
  for (const { label, prediction, count } of cells) {
    if (prediction === REFERRED) continue;
    examples += count;
    counts[label]!.labelled += count;
    if (prediction === UNDECIDED) undecided += count;
    else counts[prediction]!.predicted += count;
    if (prediction === label) counts[label]!.correct += count;
  }
  const classes = counts.map((count) => ({
    ...count,
    precision: share(count.correct, count.predicted),
    recall: share(count.correct, count.labelled),
  }));
  const correct = counts.reduce((sum, count) => sum + count.correct, 0);
  const judged = classCount === undefined ? [classes[POSITIVE]!] : classes;
  return {
    examples,
    correct,
    undecided,
    accuracy: share(correct, examples),
    precision: mean(judged.map(({ precision }) => precision)),
    recall: mean(judged.map(({ recall }) => recall)),
    classes,
  };
}
