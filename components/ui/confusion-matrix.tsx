import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { QualityReport } from '@/server/learn/evaluate/quality';
import { number } from './format';
import { Table } from './table';

interface MatrixCell {
  readonly label: string;
  readonly outcome: { readonly name: string } | 'referred' | 'undecided';
}

/** Lets a page make a link of each cell's count. */
export type WrapCount = (cell: MatrixCell, count: ReactNode) => ReactNode;

/** The cases by their label, down the side, and by what the rules make of them, along the top. */
export function ConfusionMatrix({
  report,
  wrap = (_, count) => count,
}: {
  report: QualityReport;
  wrap?: WrapCount;
}) {
  const { classes, matrix, referred, undecided } = report;
  const wrapCell = (label: number, outcome: MatrixCell['outcome']) => (count: ReactNode) =>
    wrap({ label: classes[label]!, outcome }, count);
  return (
    <Table wrapsHeadings label="Confusion matrix">
      <thead>
        <tr>
          <th scope="col">Labelled</th>
          {classes.map((name, label) => (
            <th key={label} scope="col">
              Rules say “{name}”
            </th>
          ))}
          {referred > 0 && <th scope="col">Ask a person</th>}
          {undecided > 0 && <th scope="col">No answer</th>}
        </tr>
      </thead>
      <tbody>
        {matrix.map((row, label) => (
          <tr key={label}>
            <th scope="row">{classes[label]}</th>
            {row.decided.map((cases, prediction) => (
              <Cell
                key={prediction}
                cases={cases}
                wrap={wrapCell(label, { name: classes[prediction]! })}
                verdict={prediction === label ? 'right' : 'wrong'}
              />
            ))}
            {referred > 0 && <Cell cases={row.referred} wrap={wrapCell(label, 'referred')} />}
            {undecided > 0 && (
              <Cell cases={row.undecided} wrap={wrapCell(label, 'undecided')} verdict="wrong" />
            )}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

interface CellProps {
  cases: number;
  verdict?: 'right' | 'wrong';
  wrap: (count: ReactNode) => ReactNode;
}

function Cell({ cases, verdict, wrap }: CellProps) {
  if (cases === 0) return <td className="text-muted">0</td>;
  return (
    <td
      className={clsx(
        'whitespace-nowrap',
        verdict === 'right' && 'text-good',
        verdict === 'wrong' && 'text-bad',
      )}
    >
      {wrap(
        <>
          <span className="font-semibold">{number(cases)}</span>
          {verdict && <span className="text-xs"> {verdict}</span>}
        </>,
      )}
    </td>
  );
}
