import clsx from 'clsx';
import type { Figure, QualityReport } from '@/server/learn/evaluate/quality';
import {
  describeCosts,
  describeQuality,
  describeVerdict,
  formatCost,
  formatInterval,
  formatPercent,
  hasCosts,
} from '@/server/learn/evaluate/quality-wording';
import { ConfusionMatrix, type WrapCount } from './confusion-matrix';
import { count } from './format';
import { Notice } from './notice';
import { Table } from './table';

interface QualityReportProps {
  report: QualityReport;
  /** The heading of the report's own column. */
  title?: string;
  /** Other rules on the same cases, such as those in force, to show beside it. */
  compared?: { title: string; report: QualityReport };
  wrapCount?: WrapCount;
}

interface Measure {
  name: string;
  meaning: string;
  read: (report: QualityReport) => Figure | null;
  baseline: number | undefined;
  format: (value: number) => string;
}

function listMeasures(report: QualityReport, compared?: QualityReport): Measure[] {
  const { baseline } = report;
  const refers = report.referred > 0 || (compared?.referred ?? 0) > 0;
  const decided: Measure = {
    name: 'Decided',
    meaning: 'cases that need no person',
    read: ({ decidedShare }) => decidedShare,
    baseline: 1,
    format: formatPercent,
  };
  const cost: Measure = {
    name: 'Cost per case',
    meaning: 'lower is better',
    read: ({ costPerCase }) => costPerCase,
    baseline: baseline?.costPerCase,
    format: formatCost,
  };
  return [
    ...(refers ? [decided] : []),
    {
      name: 'Accuracy',
      meaning: refers ? 'decided cases that are right' : 'cases that are right',
      read: ({ accuracy }) => accuracy,
      baseline: baseline?.accuracy,
      format: formatPercent,
    },
    {
      name: 'Balanced accuracy',
      meaning: 'every class counts the same',
      read: ({ balancedAccuracy }) => balancedAccuracy,
      baseline: baseline?.balancedAccuracy,
      format: formatPercent,
    },
    ...(hasCosts(report) ? [cost] : []),
  ];
}

/** How good some rules are: the verdict, the figures beside the baseline, and the confusion matrix. */
export function QualityReportView({
  report,
  title = 'These rules',
  compared,
  wrapCount,
}: QualityReportProps) {
  const { baseline, classes } = report;
  if (report.cases === 0) return <p className="text-muted">{describeQuality(report)}</p>;
  return (
    <div className="space-y-3">
      <Verdict report={report} />
      <Table wrapsHeadings label="Quality">
        <thead>
          <tr>
            <td />
            <th scope="col">{title}</th>
            {compared && <th scope="col">{compared.title}</th>}
            {baseline && <th scope="col">Always “{classes[baseline.label]}”</th>}
          </tr>
        </thead>
        <tbody>
          {listMeasures(report, compared?.report).map((measure) => (
            <tr key={measure.name}>
              <th scope="row">
                {measure.name}
                <span className="block text-xs font-normal text-muted">{measure.meaning}</span>
              </th>
              <FigureCell figure={measure.read(report)} format={measure.format} strong />
              {compared && (
                <FigureCell figure={measure.read(compared.report)} format={measure.format} />
              )}
              {baseline && <td>{measure.format(measure.baseline!)}</td>}
            </tr>
          ))}
        </tbody>
      </Table>
      <ConfusionMatrix report={report} wrap={wrapCount} />
      <p className="text-xs text-muted">
        {report.heldOut &&
          `The ranges are 95% confidence intervals, from ${count(report.cases, 'case')}. `}
        {hasCosts(report) &&
          `${describeCosts(report)} These mistakes cost ${formatCost(report.cost)} in all. `}
        {report.referred > 0 && 'A case that goes to a person is neither right nor wrong. '}
        {report.undecided > 0 && 'A case with no answer counts as wrong.'}
      </p>
    </div>
  );
}

function Verdict({ report }: { report: QualityReport }) {
  if (!report.accuracy) return <Notice tone="warn">{describeQuality(report)}</Notice>;
  const sentence = describeVerdict(report);
  if (!sentence) return null;
  return report.verdict === 'better' ? <p>{sentence}</p> : <Notice tone="warn">{sentence}</Notice>;
}

interface FigureCellProps {
  figure: Figure | null;
  format: Measure['format'];
  strong?: boolean;
}

function FigureCell({ figure, format, strong }: FigureCellProps) {
  if (!figure) return <td>–</td>;
  return (
    <td>
      <span className={clsx(strong && 'text-base font-semibold')}>{format(figure.value)}</span>
      {figure.interval && (
        <span className="block text-xs whitespace-nowrap text-muted">
          {formatInterval(figure, format)}
        </span>
      )}
    </td>
  );
}
