import clsx from 'clsx';
import { CountLink, linkMatrixCells } from '@/components/cases/counts';
import { Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { count, number, percent } from '@/components/ui/format';
import { QualityReportView } from '@/components/ui/quality-report';
import { Table } from '@/components/ui/table';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import type { LearnedResult } from './types';

const MEASURES = [
  ['precision', 'Precision', 'how often their yes is right'],
  ['recall', 'Recall', 'how many of the yes cases they find'],
  ['accuracy', 'Accuracy', 'how many cases they get right'],
] as const;

export function Figures({ result, folds }: { result: LearnedResult; folds: number }) {
  const { heldOut, training, current, classes, quality } = result;
  const currentTitle = current?.rules === 'basic' ? 'Basic rules' : 'Rules in force';
  // The report of quality has the accuracy, but early results have no such report.
  const measures = MEASURES.filter(([measure]) => !quality || measure !== 'accuracy');
  const score = heldOut?.score ?? training;
  const unchecked =
    folds === 0
      ? 'They were not checked on unseen cases'
      : 'There are too few cases to hold any back';
  return (
    <Section
      title="How well they do"
      lead={
        heldOut
          ? `On unseen cases: the method learned ${heldOut.folds} more times, each time tested on cases held back from it.`
          : `${unchecked}, so these figures come from the cases that they were learned from, and flatter them.`
      }
    >
      {quality && (
        <QualityReportView
          report={quality.heldOut ?? quality.training}
          title="Learned rules"
          wrapCount={linkMatrixCells(quality.heldOut ? 'heldOut' : 'training')}
          compared={quality.current ? { title: currentTitle, report: quality.current } : undefined}
        />
      )}
      <Table label="Figures">
        <thead>
          <tr>
            <td />
            <th scope="col">Learned rules</th>
            {current && <th scope="col">{currentTitle}</th>}
          </tr>
        </thead>
        <tbody>
          {measures.map(([measure, name, meaning]) => {
            const lead = current ? (score[measure] ?? 0) - (current.score[measure] ?? 0) : 0;
            return (
              <tr key={measure}>
                <th scope="row">
                  {name}
                  <span className="block text-xs font-normal text-muted">
                    {classes && measure !== 'accuracy' ? 'the mean over the classes' : meaning}
                  </span>
                </th>
                <td
                  className={clsx(
                    'text-base font-semibold',
                    lead > 0 && 'text-good',
                    lead < 0 && 'text-bad',
                  )}
                >
                  {percent(score[measure])}
                </td>
                {current && <td className="text-base">{percent(current.score[measure])}</td>}
              </tr>
            );
          })}
        </tbody>
      </Table>
      <p className="text-xs text-muted">
        {heldOut &&
          `Of the ${count(training.examples, 'case')} that they were learned from${quality?.training.referred ? ' and decide' : ''}, they get ${training.correct === training.examples ? 'all' : number(training.correct)} right. `}
        {!current && 'No rules decided this concept at the time. '}
        {current?.rules === 'promoted' &&
          'The rules in force may have been learned from these same cases. '}
        {!quality &&
          score.undecided > 0 &&
          `${count(score.undecided, 'case')} could not be decided, and counted as wrong.`}
      </p>
      {classes && (
        <Disclosure summary="Class by class">
          <Table label="Figures by class">
            <thead>
              <tr>
                {['Class', 'Cases', 'Precision', 'Recall'].map((heading) => (
                  <th key={heading} scope="col">
                    {heading}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {score.classes.map(({ labelled, precision, recall }, label) => (
                <tr key={label}>
                  <th scope="row">{classes[label]}</th>
                  <td>
                    <CountLink where={[makeFilter(COLUMN.labelThen, 'is', classes[label]!)]}>
                      {number(labelled)}
                    </CountLink>
                  </td>
                  <td>{percent(precision)}</td>
                  <td>{percent(recall)}</td>
                </tr>
              ))}
            </tbody>
          </Table>
        </Disclosure>
      )}
    </Section>
  );
}
