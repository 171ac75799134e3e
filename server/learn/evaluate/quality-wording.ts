/** A report of quality in sentences, for pages and for the command. Pages import this file. */
import { formatCount, formatNumber } from '@/server/counts';
import type { Figure, QualityReport } from './quality';

/** Only what is whole shows as 100%. */
export function formatPercent(fraction: number): string {
  const rounded = Math.round(fraction * 1000) / 10;
  return `${fraction < 1 ? Math.min(rounded, 99.9) : rounded}%`;
}

export const formatCost = (cost: number): string =>
  cost.toLocaleString('en-GB', { maximumFractionDigits: cost < 1 ? 3 : 2 });

/** As in "88.1% to 93%". A figure that was not held out has no interval. */
export function formatInterval({ interval }: Figure, format = formatPercent): string | undefined {
  return interval ? `${format(interval.low)} to ${format(interval.high)}` : undefined;
}

function formatFigure(figure: Figure, format = formatPercent): string {
  const interval = formatInterval(figure, format);
  return interval ? `${format(figure.value)} (95% interval: ${interval})` : format(figure.value);
}

/** Where every mistake costs 1, cost says nothing that accuracy does not. */
export const hasCosts = ({ costs }: Pick<QualityReport, 'costs'>): boolean =>
  costs.some((row, label) => row.some((cost, answer) => answer !== label && cost !== 1));

/** Whether the rules beat the baseline, with the two figures that show it. */
export function describeVerdict(report: QualityReport): string | undefined {
  const { baseline, verdict, accuracy, costPerCase, classes, referred } = report;
  if (!baseline || !verdict || !accuracy || !costPerCase) return undefined;
  const always = `always answering “${classes[baseline.label]}”`;
  const scope = referred > 0 ? ' that they decide' : '';
  const figures = hasCosts(report)
    ? `their mistakes cost ${formatCost(costPerCase.value)} for each case${scope}, against ${formatCost(baseline.costPerCase)}`
    : `they are right on ${formatPercent(accuracy.value)} of the cases${scope}, against ${formatPercent(baseline.accuracy)}`;
  switch (verdict) {
    case 'better':
      return `The rules do better than ${always}: ${figures}.`;
    case 'unclear':
      return `The rules are not clearly better than ${always}: ${figures}. With ${formatCount(report.cases, 'case')}, that difference could be chance.`;
    case 'not-better':
      return `The rules do no better than ${always}: ${figures}.`;
  }
}

/** What the team says that mistakes cost, as in "Getting a “bad” case wrong costs 5". */
export function describeCosts({
  classes,
  costs,
}: Pick<QualityReport, 'classes' | 'costs'>): string {
  const mistakes = costs.map((row, label) =>
    row.flatMap((cost, answer) => (answer === label ? [] : { answer, cost })),
  );
  const special = mistakes.flatMap((row, label) => {
    const costly = row.filter(({ cost }) => cost !== 1);
    const subject = `a “${classes[label]}” case`;
    if (costly.length > 0 && row.every(({ cost }) => cost === costly[0]!.cost))
      return `getting ${subject} wrong costs ${formatCost(costly[0]!.cost)}`;
    return costly.map(
      ({ answer, cost }) => `taking ${subject} for “${classes[answer]}” costs ${formatCost(cost)}`,
    );
  });
  if (special.length === 0) return 'Every mistake costs the same.';
  const hasOthers = mistakes.flat().some(({ cost }) => cost === 1);
  const text = `${special.join(', ')}${hasOthers ? ', and any other mistake costs 1' : ''}.`;
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The whole report but its matrix, one sentence or two for each point. */
export function describeQuality(report: QualityReport): string[] {
  const { cases, correct, referred, undecided, accuracy, balancedAccuracy, costPerCase } = report;
  if (cases === 0) return ['There are no labelled cases to measure the rules on.'];
  if (!accuracy || !balancedAccuracy || !costPerCase) {
    return [`The rules ask a person about every case, so they are neither right nor wrong.`];
  }
  const judged = cases - referred;
  return [
    referred > 0 &&
      `The rules ask a person about ${formatCount(referred, 'case')}, and decide the other ${formatPercent(judged / cases)}.`,
    `Accuracy is ${formatFigure(accuracy)}: they get ${formatNumber(correct)} of ${formatCount(judged, 'case')} right.`,
    `Balanced accuracy, in which every class counts the same, is ${formatFigure(balancedAccuracy)}.`,
    undecided > 0 && `They give no answer for ${formatCount(undecided, 'case')}, counted as wrong.`,
    hasCosts(report) &&
      `${describeCosts(report)} The mistakes cost ${formatCost(report.cost)} in all, and for each case ${formatFigure(costPerCase, formatCost)}.`,
    describeVerdict(report),
  ].filter((sentence) => typeof sentence === 'string');
}
