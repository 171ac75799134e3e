/**
 * The one report of how good some rules are on labelled cases. It is plain data, so it can be
 * stored, sent and printed. `quality-wording.ts` says it in sentences.
 *
 * A case that the rules refer to a person is neither right nor wrong, so every figure of the rules
 * is about the other cases. A case that they leave undecided counts as a mistake.
 */
import { z } from 'zod';
import { estimateShare, sumEstimates, Z_95, type Estimate } from './intervals';
import { REFERRED, UNDECIDED, type ConfusionCell } from './score';

const figure = z.object({
  value: z.number(),
  interval: z
    .object({ low: z.number(), high: z.number() })
    .nullable()
    .describe('The 95% confidence interval. Only held-out figures have one.'),
});
export type Figure = z.infer<typeof figure>;

const confusionRow = z.object({
  decided: z.array(z.int()).describe('How many of these cases the rules put in each class.'),
  referred: z.int(),
  undecided: z.int(),
});
type ConfusionRow = z.infer<typeof confusionRow>;

export const qualityReportSchema = z.object({
  classes: z.array(z.string()).describe('The names of the classes, or "no" and "yes".'),
  heldOut: z.boolean().describe('Whether the rules were made without these cases.'),
  cases: z.int(),
  correct: z.int(),
  referred: z.int().describe('Cases left to a person. They are neither right nor wrong.'),
  undecided: z.int().describe('Cases on which no rule fits or the rules give up: mistakes.'),
  matrix: z.array(confusionRow).describe('One row for the cases of each class.'),
  costs: z.array(z.array(z.number())).describe('For a case of each class, what each answer costs.'),
  decidedShare: figure.nullable().describe('The share of the cases that are not referred.'),
  accuracy: figure.nullable(),
  balancedAccuracy: figure.nullable().describe('The mean of the accuracy in each class.'),
  cost: z.number(),
  costPerCase: figure.nullable().describe('For each case that is not referred.'),
  baseline: z
    .object({
      label: z.int().describe('An index into the classes.'),
      accuracy: z.number(),
      balancedAccuracy: z.number(),
      cost: z.number(),
      costPerCase: z.number(),
    })
    .nullable()
    .describe('Giving every case the one answer that costs least.'),
  verdict: z
    .enum(['better', 'unclear', 'not-better'])
    .nullable()
    .describe('Whether the rules cost less than the baseline. "unclear": less, maybe by chance.'),
});
export type QualityReport = z.infer<typeof qualityReportSchema>;

export interface QualityOptions {
  /** The names of the classes as people spell them, by label: `['no', 'yes']` for a yes or no. */
  readonly classes: readonly string[];
  /**
   * The team's costs as `buildCostMatrix` gives them or, for short, what it costs to get a case of
   * each class wrong. Left out, every mistake costs 1.
   */
  readonly costs?: readonly (number | readonly number[])[];
  /** Whether the rules were made without these cases. Only then do intervals mean anything. */
  readonly heldOut: boolean;
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** The cases of one class, counted by what became of them. */
interface ClassCounts {
  readonly label: number;
  /** What each answer costs for such a case. */
  readonly costs: readonly number[];
  /** How many of them were got wrong at each cost. */
  readonly mistakes: readonly { readonly cost: number; readonly count: number }[];
  readonly cases: number;
  /** Those that were not referred. */
  readonly judged: number;
  readonly correct: number;
}

/** A cell's prediction is a label, `REFERRED` or `UNDECIDED`. */
export function reportQuality(
  cells: readonly ConfusionCell[],
  { classes, costs: given, heldOut }: QualityOptions,
): QualityReport {
  const matrix = buildMatrix(cells, classes.length);
  const costs = classes.map((_, label) => {
    const row = given?.[label] ?? 1;
    return typeof row === 'number'
      ? classes.map((_, other) => (other === label ? 0 : row))
      : [...row];
  });
  const counts = matrix.map((row, label) => countClass(row, label, costs[label]!));
  const cases = sum(counts.map((each) => each.cases));
  const judged = sum(counts.map((each) => each.judged));
  const correct = sum(counts.map((each) => each.correct));
  const cost = sum(counts.flatMap(({ mistakes }) => mistakes.map((one) => one.cost * one.count)));
  const baseline = findBaseline(counts);

  const toFigure = ({ value, low, high }: Estimate): Figure => ({
    value,
    interval: heldOut ? { low, high } : null,
  });
  const present = counts.filter((each) => each.judged > 0);
  const balanced = sumEstimates(
    present.map((each) => ({
      ...estimateShare(each.correct, each.judged),
      weight: 1 / present.length,
    })),
  );
  const costPerCase = sumEstimates(
    present.flatMap((each) =>
      each.mistakes.map((one) => ({
        ...estimateShare(one.count, each.judged),
        weight: (one.cost * each.judged) / judged,
      })),
    ),
  );
  return {
    classes: [...classes],
    heldOut,
    cases,
    correct,
    referred: cases - judged,
    undecided: sum(matrix.map((row) => row.undecided)),
    matrix,
    costs,
    decidedShare: cases > 0 ? toFigure(estimateShare(judged, cases)) : null,
    accuracy: judged > 0 ? toFigure(estimateShare(correct, judged)) : null,
    balancedAccuracy: judged > 0 ? toFigure(balanced) : null,
    cost,
    costPerCase: judged > 0 ? toFigure({ ...costPerCase, value: cost / judged }) : null,
    baseline,
    verdict: baseline && judged > 0 ? compareWithBaseline(counts, cost, baseline, heldOut) : null,
  };
}

function buildMatrix(cells: readonly ConfusionCell[], classCount: number): ConfusionRow[] {
  const matrix = Array.from({ length: classCount }, () => ({
    decided: new Array<number>(classCount).fill(0),
    referred: 0,
    undecided: 0,
  }));
  for (const { label, prediction, count } of cells) {
    const row = matrix[label]!;
    if (prediction === REFERRED) row.referred += count;
    else if (prediction === UNDECIDED) row.undecided += count;
    else row.decided[prediction]! += count;
  }
  return matrix;
}

/** A case with no answer costs as much as the worst mistake that could be made on it. */
function countClass(row: ConfusionRow, label: number, costs: readonly number[]): ClassCounts {
  const byCost = new Map([[Math.max(...costs), row.undecided]]);
  for (const [prediction, cost] of costs.entries()) {
    if (prediction !== label) byCost.set(cost, (byCost.get(cost) ?? 0) + row.decided[prediction]!);
  }
  const judged = sum(row.decided) + row.undecided;
  return {
    label,
    costs,
    mistakes: [...byCost].map(([cost, count]) => ({ cost, count })),
    cases: judged + row.referred,
    judged,
    correct: row.decided[label]!,
  };
}

/** With cases of fewer than two classes, one answer is always right, so there is nothing to beat. */
function findBaseline(counts: readonly ClassCounts[]): QualityReport['baseline'] {
  const present = counts.filter(({ cases }) => cases > 0);
  if (present.length < 2) return null;
  const priced = counts.map((answer) => ({
    ...answer,
    cost: sum(present.map((each) => each.cases * each.costs[answer.label]!)),
  }));
  const best = priced.reduce((least, each) => (each.cost < least.cost ? each : least));
  const { cost } = best;
  const cases = sum(present.map((each) => each.cases));
  return {
    label: best.label,
    accuracy: best.cases / cases,
    balancedAccuracy: best.cases > 0 ? 1 / present.length : 0,
    cost,
    costPerCase: cost / cases,
  };
}

/** A saving smaller than this is an error of rounding. */
const NO_SAVING = 1e-9;

/**
 * Compares costs per case. The baseline is measured on all the cases, since picking out the easy
 * ones is part of what referring rules achieve.
 *
 * Both are measured on the same cases, so a held-out saving is tested in pairs, from each case's
 * influence on it. With equal costs and no referrals, this is McNemar's test.
 */
function compareWithBaseline(
  counts: readonly ClassCounts[],
  cost: number,
  baseline: NonNullable<QualityReport['baseline']>,
  heldOut: boolean,
): QualityReport['verdict'] {
  const cases = sum(counts.map((each) => each.cases));
  const judged = sum(counts.map((each) => each.judged));
  const perCase = cost / judged;
  const saving = baseline.costPerCase - perCase;
  if (saving < NO_SAVING) return 'not-better';
  if (!heldOut) return 'better';

  const squares = counts.map((each) => {
    const ofBaseline = each.costs[baseline.label]! - baseline.costPerCase;
    const influence = (paid: number) => ofBaseline - ((paid - perCase) * cases) / judged;
    return (
      each.correct * influence(0) ** 2 +
      sum(each.mistakes.map((one) => one.count * influence(one.cost) ** 2)) +
      (each.cases - each.judged) * ofBaseline ** 2
    );
  });
  // The spread is taken around a saving of nothing, which is the hypothesis under test.
  const standardError = Math.sqrt(sum(squares) + cases * saving ** 2) / cases;
  return saving > Z_95 * standardError ? 'better' : 'unclear';
}
