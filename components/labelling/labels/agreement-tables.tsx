import type { ReactNode } from 'react';
import { CountLink } from '@/components/cases/counts';
import { outcomeName } from '@/components/review/releases/outcome';
import { useWorkspace } from '@/components/shell/workspace';
import { Section } from '@/components/ui/card';
import { number, percent } from '@/components/ui/format';
import { Table } from '@/components/ui/table';
import type { Outputs } from '@/server/api/root';
import { COLUMN, makeFilter, writeAnswerPair } from '@/server/workspace/cases/address';
import { answerName, type AnswerChoice } from './answers';

export type AgreementFigures = Outputs['labels']['agreement'];

/** A dash where it is undefined, as when only one answer was ever given. */
export const coefficient = (value: number | null) => (value === null ? '–' : value.toFixed(3));

const Headers = ({ names }: { names: readonly string[] }) => (
  <thead>
    <tr>
      {names.map((name, at) => (
        <th key={at} scope="col" className={at > 0 ? 'text-right' : undefined}>
          {name}
        </th>
      ))}
    </tr>
  </thead>
);

const FigureRow = ({ name, cells }: { name: string; cells: readonly ReactNode[] }) => (
  <tr>
    <th scope="row" className="min-w-44">
      {name}
    </th>
    {cells.map((cell, at) => (
      <td key={at} className="text-right whitespace-nowrap">
        {cell}
      </td>
    ))}
  </tr>
);

export function PairsTable({
  pairs,
  hideNames,
}: Pick<AgreementFigures['agreement'], 'pairs'> & { hideNames: boolean }) {
  const { nameOf } = useWorkspace();
  const findShared = (annotators: readonly string[]) =>
    hideNames
      ? undefined
      : annotators.map((one) => makeFilter(COLUMN.votedBy, 'includes', nameOf(one)));
  return (
    <Table label="Agreement of each pair">
      <Headers names={['Pair', 'Cases', 'Agreement', 'Cohen’s kappa']} />
      <tbody>
        {pairs.map(({ annotators, instances, rawAgreement, cohenKappa }) => (
          <FigureRow
            key={annotators.join()}
            name={annotators.map(nameOf).join(' and ')}
            cells={[
              <CountLink key="cases" where={findShared(annotators)}>
                {number(instances)}
              </CountLink>,
              percent(rawAgreement),
              coefficient(cohenKappa),
            ]}
          />
        ))}
      </tbody>
    </Table>
  );
}

export function ConfusionTable({
  confusion: { values, counts },
  choices,
}: Pick<AgreementFigures['agreement'], 'confusion'> & { choices: readonly AnswerChoice[] }) {
  const names = values.map((value) => answerName(choices, value));
  const most = Math.max(...counts.map((row) => Math.max(...row)));
  const shade = (count: number, agrees: boolean) => ({
    background: `color-mix(in oklab, var(--color-${agrees ? 'accent' : 'bad'}) ${Math.round(30 * Math.sqrt(count / most))}%, transparent)`,
  });
  const findCases = (one: number, other: number) => [
    makeFilter(
      COLUMN.answerPairs,
      'includes',
      writeAnswerPair(outcomeName(values[one]!), outcomeName(values[other]!)),
    ),
  ];
  return (
    <div className="min-w-0 space-y-1.5">
      <Table label="Confusion matrix">
        <Headers names={['Pairs of answers', ...names]} />
        <tbody>
          {counts.map((row, at) => (
            <tr key={at}>
              <th scope="row">{names[at]}</th>
              {row.map((count, column) => (
                <td key={column} className="text-right" style={shade(count, at === column)}>
                  {count > 0 ? (
                    <CountLink where={findCases(at, column)}>{number(count)}</CountLink>
                  ) : (
                    0
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
      <p className="text-xs text-muted">
        The table is mirrored: neither answer of a pair comes first, so each disagreement appears on
        both sides of the diagonal. Read only one side. It counts pairs of answers, and a case with
        three answers has three pairs.
      </p>
    </div>
  );
}

export function MembersTable({
  members,
  hideNames,
}: Pick<AgreementFigures, 'members'> & { hideNames: boolean }) {
  const { nameOf } = useWorkspace();
  if (members.length === 0) return null;
  // Where names are hidden from adjudicators, the table does not say who answered a case.
  const linkCases = (cases: number, column: string, member: string) => (
    <CountLink
      where={cases > 0 && !hideNames ? [makeFilter(column, 'includes', nameOf(member))] : undefined}
    >
      {number(cases)}
    </CountLink>
  );
  return (
    <Section title="People">
      <Table label="Each person's work">
        <Headers names={['Person', 'Answers', 'Unsure', 'Overruled', 'Gold cases right']} />
        <tbody>
          {members.map(({ member, answers, unsure, overruled, gold, goldRight }) => (
            <FigureRow
              key={member}
              name={nameOf(member)}
              cells={[
                linkCases(answers, COLUMN.answeredBy, member),
                linkCases(unsure, COLUMN.unsureBy, member),
                linkCases(overruled, COLUMN.overruled, member),
                gold > 0 ? `${goldRight} of ${gold} (${percent(goldRight / gold)})` : '–',
              ]}
            />
          ))}
        </tbody>
      </Table>
    </Section>
  );
}
