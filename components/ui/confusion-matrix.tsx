import clsx from 'clsx';
import type { QualityReport } from '@/server/learn/evaluate/quality';
import { number } from './format';
import { Table } from './table';

/** The cases by their label, down the side, and by what the rules make of them, along the top. */
export function ConfusionMatrix({ report }: { report: QualityReport }) {
  const { classes, matrix, referred, undecided } = report;
  return (
    <Table label="Confusion matrix">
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
                verdict={prediction === label ? 'right' : 'wrong'}
              />
            ))}
            {referred > 0 && <Cell cases={row.referred} />}
            {undecided > 0 && <Cell cases={row.undecided} verdict="wrong" />}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

function Cell({ cases, verdict }: { cases: number; verdict?: 'right' | 'wrong' }) {
  if (cases === 0) return <td className="text-muted">0</td>;
  return (
    <td
      className={clsx(
        'whitespace-nowrap',
        verdict === 'right' && 'text-good',
        verdict === 'wrong' && 'text-bad',
      )}
    >
      <span className="font-semibold">{number(cases)}</span>
      {verdict && <span className="text-xs"> {verdict}</span>}
    </td>
  );
}
