import type { ReactNode } from 'react';
import { outcomeName } from '@/components/review/releases/outcome';
import { number, percent } from '@/components/ui/format';
import { Table } from '@/components/ui/table';
import { formatCost } from '@/server/learn/evaluate/quality-wording';
import { isUndecided } from '@/server/runtime/outcome';
import type { Accuracy, Figures } from '@/server/workspace/decisions/monitoring/figures';

interface FiguresRow {
  readonly key: string | number;
  readonly title: ReactNode;
  readonly figures: Figures;
}

const KINDS = [
  ['spotChecks', 'Right in spot checks'],
  ['reports', 'Right by reported outcomes'],
  ['challenges', 'Challenges upheld'],
] as const;

/** Outcomes beyond these share one column, so that the table fits a page. */
const MOST_OUTCOMES = 4;

interface FiguresTableProps {
  label: string;
  /** The heading of the first column. */
  heading: string;
  rows: readonly FiguresRow[];
  /** A rule has one outcome, so its table shows none. `compared` adds their intervals. */
  outcomes?: 'hidden' | 'shown' | 'compared';
}

/** The same figures by period, release, rule or group. A column with nothing in it is left out. */
export function FiguresTable({ label, heading, rows, outcomes = 'shown' }: FiguresTableProps) {
  const kinds = KINDS.filter(([kind]) => rows.some(({ figures }) => figures[kind]));
  const found = rows.flatMap(({ figures }) => figures.outcomes).sort((a, b) => b.count - a.count);
  const decided = [...new Set(found.map(({ outcome }) => outcome))].filter(
    (one) => !isUndecided(one),
  );
  const named = outcomes === 'hidden' ? [] : decided.slice(0, MOST_OUTCOMES).sort();
  const hasRest = outcomes !== 'hidden' && decided.length > named.length;
  const hasReferred = outcomes !== 'hidden' && rows.some(({ figures }) => figures.referred > 0);
  const most = Math.max(1, ...rows.map(({ figures }) => figures.decisions));
  return (
    <Table label={label}>
      <thead>
        <tr>
          <th scope="col">{heading}</th>
          <th scope="col">Decisions</th>
          {named.map((outcome) => (
            <th key={outcome} scope="col">
              {outcomeName(outcome)}
            </th>
          ))}
          {hasRest && <th scope="col">Other outcomes</th>}
          {hasReferred && <th scope="col">Referred</th>}
          {kinds.map(([kind, title]) => (
            <th key={kind} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ key, title, figures }) => {
          const findOutcome = (outcome: string) =>
            figures.outcomes.find((one) => one.outcome === outcome);
          const rest = named.reduce(
            (left, one) => left - (findOutcome(one)?.count ?? 0),
            figures.decisions - figures.referred,
          );
          return (
            <tr key={key} className="align-top">
              <th scope="row">{title}</th>
              <td className="min-w-24">
                {number(figures.decisions)}
                <div
                  aria-hidden
                  className="mt-1.5 h-1.5 rounded-full bg-line-strong"
                  style={{ width: `${(100 * figures.decisions) / most}%` }}
                />
              </td>
              {named.map((outcome) => {
                const { count = 0, share } = findOutcome(outcome) ?? {};
                return (
                  <td key={outcome}>
                    {percent(count / figures.decisions)}
                    <Detail>
                      {outcomes === 'compared' && share
                        ? `${percent(share.low)} to ${percent(share.high)}`
                        : number(count)}
                    </Detail>
                  </td>
                );
              })}
              {hasRest && <td>{percent(rest / figures.decisions)}</td>}
              {hasReferred && (
                <td>
                  {percent(figures.referred / figures.decisions)}
                  <Detail>{number(figures.referred)}</Detail>
                </td>
              )}
              {kinds.map(([kind]) => {
                const accuracy = figures[kind];
                return (
                  <td key={kind}>
                    {!accuracy ? (
                      '–'
                    ) : kind === 'challenges' ? (
                      `${number(accuracy.cases - accuracy.right)} of ${number(accuracy.cases)}`
                    ) : (
                      <AccuracyCell accuracy={accuracy} />
                    )}
                  </td>
                );
              })}
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}

const Detail = ({ children }: { children: ReactNode }) => (
  <span className="block text-xs whitespace-nowrap text-muted">{children}</span>
);

function AccuracyCell({
  accuracy: { cases, share, costPerCase },
}: {
  accuracy: NonNullable<Accuracy>;
}) {
  // Where every mistake costs 1, the cost says nothing that the accuracy does not.
  const hasCosts = Math.abs(costPerCase.value - (1 - share.value)) > 1e-9;
  return (
    <div className="min-w-40">
      <span className="font-medium">{percent(share.value)}</span>{' '}
      <span className="text-xs text-muted">of {number(cases)}</span>
      <div aria-hidden className="relative my-1 h-1.5 rounded-full bg-line">
        <div
          className="absolute h-full rounded-full bg-accent/40"
          style={{ left: `${100 * share.low}%`, right: `${100 * (1 - share.high)}%` }}
        />
        <div
          className="absolute -top-0.5 -ml-1 size-2.5 rounded-full bg-accent"
          style={{ left: `${100 * share.value}%` }}
        />
      </div>
      <Detail>
        {percent(share.low)} to {percent(share.high)}
      </Detail>
      {hasCosts && (
        <Detail>
          Cost per case {formatCost(costPerCase.value)} ({formatCost(costPerCase.low)} to{' '}
          {formatCost(costPerCase.high)})
        </Detail>
      )}
    </div>
  );
}
