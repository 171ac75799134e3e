import { CountLink } from '@/components/cases/counts';
import { count, number, percent } from '@/components/ui/format';
import { Table } from '@/components/ui/table';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import type { CoverageFigures } from '@/server/workspace/review/impact/coverage';
import type { ProposalOrigin } from '@/server/workspace/review/proposals/events';
import type { ShownAssessment } from './types';

export function RuleFigures({
  figures: { support, counterexamples, unlabelled, referred = 0 },
  rule,
  heldOutPrecision,
}: {
  figures: CoverageFigures;
  /** The rule's id. With it, each count opens its cases. */
  rule?: number;
  heldOutPrecision?: number | null;
}) {
  const find = (cases: number, column: string, ...more: string[]) =>
    rule === undefined || cases === 0 ? undefined : [makeFilter(column, 'includes', rule), ...more];
  const asks = (
    <CountLink where={find(referred, COLUMN.covered)}>
      Asks a person about {count(referred, 'case')}
    </CountLink>
  );
  if (referred > 0 && support + counterexamples + unlabelled === 0)
    return <span className="text-xs text-muted">{asks}</span>;
  if (support + counterexamples + unlabelled === 0)
    return <span className="text-xs text-muted">Fits none of the cases</span>;
  return (
    <span className="text-xs text-muted tabular-nums">
      <CountLink where={find(support, COLUMN.right)} className="font-medium text-good">
        {number(support)} right
      </CountLink>
      {' · '}
      <CountLink
        where={find(counterexamples, COLUMN.wrong)}
        className={counterexamples > 0 ? 'font-medium text-bad' : undefined}
      >
        {number(counterexamples)} wrong
      </CountLink>
      {unlabelled > 0 && (
        <>
          {' · '}
          <CountLink where={find(unlabelled, COLUMN.covered, makeFilter(COLUMN.label, 'fails'))}>
            {number(unlabelled)} unlabelled
          </CountLink>
        </>
      )}
      {referred > 0 && <> · {asks}</>}
      {heldOutPrecision != null && ` · expect ${percent(heldOutPrecision)} right on unseen cases`}
    </span>
  );
}

function Moved({ before, after }: { before: number | null; after: number | null }) {
  const tone =
    before === null || after === null || before === after
      ? ''
      : after > before
        ? 'text-good'
        : 'text-bad';
  return (
    <td className="whitespace-nowrap">
      <span className="text-muted">{percent(before)} → </span>
      <span className={`font-semibold ${tone}`}>{percent(after)}</span>
    </td>
  );
}

const MEASURES = ['accuracy', 'precision', 'recall'] as const;

export interface ScoresProps {
  assessment: ShownAssessment;
  crossValidated?: Extract<ProposalOrigin, { kind: 'induced' }>['heldOut'];
  /** The cross-validation was of the rules before an edit. */
  edited?: boolean;
}

export function Scores({ assessment: { labelled, heldOut }, crossValidated, edited }: ScoresProps) {
  if (labelled.cases === 0) return null;
  const rows = [
    [`All ${count(labelled.cases, 'labelled case')}`, labelled, makeFilter(COLUMN.label, 'holds')],
    [
      `Held out: ${count(heldOut.cases, 'case')} that it was not made from`,
      heldOut,
      makeFilter(COLUMN.heldOut, 'is', 'yes'),
    ],
  ] as const;
  return (
    <>
      <Table label="Figures before and after">
        <thead>
          <tr>
            <th>Now → with this change</th>
            <th>Accuracy</th>
            <th>Precision</th>
            <th>Recall</th>
          </tr>
        </thead>
        <tbody>
          {rows
            .filter(([, { cases }]) => cases > 0)
            .map(([name, { before, after }, filter]) => (
              <tr key={name}>
                <th scope="row">
                  <CountLink where={[filter]}>{name}</CountLink>
                </th>
                {MEASURES.map((measure) => (
                  <Moved key={measure} before={before[measure]} after={after[measure]} />
                ))}
              </tr>
            ))}
          {crossValidated && (
            <tr>
              <th scope="row">
                Held out: {crossValidated.folds}-fold cross-validation
                {edited && ', before the edits'}
              </th>
              <td className="font-semibold">{percent(crossValidated.quality?.accuracy?.value)}</td>
              <td className="font-semibold">{percent(crossValidated.precision)}</td>
              <td className="font-semibold">{percent(crossValidated.recall)}</td>
            </tr>
          )}
        </tbody>
      </Table>
      <p className="text-xs text-muted">
        Precision: of the cases that the rules take in, the share that belong. Recall: of those that
        belong, the share taken in.
      </p>
    </>
  );
}
