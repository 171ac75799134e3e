/** Tells on standard error how good learned rules are. */
import { formatCount, formatNumber } from '@/server/counts';
import { classify, programOfLearned } from '../learn/evaluate/classify';
import { reportQuality, type QualityReport } from '../learn/evaluate/quality';
import {
  describeQuality,
  formatCost,
  formatPercent,
  hasCosts,
} from '../learn/evaluate/quality-wording';
import type { Learned, RuleSupport } from '../learn/method';
import type { LearningProblem } from '../learn/task';
import { buildCostMatrix } from '../learn/wishes';
import { say } from './output';
import { nameClasses } from './wishes';

/** With more classes, the matrix would not fit a terminal. */
const MOST_CLASSES_IN_MATRIX = 8;

export function describeSupport({ cases, right, heldOutPrecision }: RuleSupport): string {
  const expected =
    heldOutPrecision === undefined
      ? ''
      : `; expect ${formatPercent(heldOutPrecision)} on new cases`;
  return `Right on ${formatNumber(right)} of its ${formatCount(cases, 'case')}${expected}.`;
}

export function sayQuality(task: LearningProblem, learned: Learned): void {
  const { heldOutCells, ruleCountCurve = [], referralCurve = [] } = learned;
  const classes = nameClasses(task);
  const cells =
    heldOutCells ??
    classify(task, programOfLearned(task, learned)).map((prediction, at) => ({
      label: task.examples[at]!.label,
      prediction,
      count: 1,
    }));
  const costs = buildCostMatrix(classes.length, task.wishes?.costs);
  const report = reportQuality(cells, { classes, costs, heldOut: heldOutCells !== undefined });
  say(
    report.heldOut
      ? `\nOn ${formatNumber(report.cases)} cases that were held out, with rules learned from the others:`
      : '\nOn the cases that the rules were learned from, which flatters them:',
  );
  if (classes.length <= MOST_CLASSES_IN_MATRIX) sayMatrix(report);
  describeQuality(report).forEach((sentence) => say(sentence));

  if (ruleCountCurve.length > 2 && !task.wishes?.referBelow) {
    say('\nWith fewer rules, which --max-rules asks for:');
    sayTable([
      ['Rules', ...ruleCountCurve.map(({ ruleCount }) => String(ruleCount))],
      hasCosts(report)
        ? ['Cost of a case', ...ruleCountCurve.map(({ cost }) => formatCost(cost))]
        : ['Accuracy', ...ruleCountCurve.map(({ accuracy }) => formatPercent(accuracy))],
    ]);
  }
  const stricter = referralCurve.filter(
    ({ referBelow }) => referBelow > (task.wishes?.referBelow ?? 1),
  );
  if (stricter.length > 0) {
    say('\nIf these rules had to be surer still:');
    sayTable([
      ['Refer below', ...stricter.map(({ referBelow }) => String(referBelow))],
      ['Decided', ...stricter.map(({ decided }) => formatPercent(decided))],
      ['Accuracy', ...stricter.map(({ accuracy }) => formatPercent(accuracy))],
    ]);
  }
}

function sayMatrix({ classes, matrix, referred, undecided }: QualityReport): void {
  const extras = [
    ...(referred > 0 ? (['referred'] as const) : []),
    ...(undecided > 0 ? (['undecided'] as const) : []),
  ];
  sayTable([
    ['Label \\ Rules', ...classes, ...extras],
    ...matrix.map((row, label) => [
      classes[label]!,
      ...[...row.decided, ...extras.map((extra) => row[extra])].map(formatNumber),
    ]),
  ]);
}

function sayTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  for (const row of rows) {
    const cells = row.map((cell, at) =>
      at === 0 ? cell.padEnd(widths[at]!) : cell.padStart(widths[at]!),
    );
    say(`    ${cells.join('  ')}`);
  }
}
