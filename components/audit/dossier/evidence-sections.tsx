import { CountLink } from '@/components/cases/counts';
import { useWorkspace } from '@/components/shell/workspace';
import { Section } from '@/components/ui/card';
import { capitalised, count, number, percent } from '@/components/ui/format';
import { Table } from '@/components/ui/table';
import { Time } from '@/components/ui/time';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { Entries, joinWords, type SectionProps, Subsection } from './parts';

const POLICIES = {
  unanimous: 'A label needs all answers to agree, and otherwise a reviewer decides.',
  majority: 'The majority gives the label, and without one a reviewer decides.',
  adjudicated: 'A reviewer decides every label.',
};

export function DataSection({ dossier: { data, learning } }: SectionProps) {
  const { nameOf } = useWorkspace();
  const { files, columns, workflow } = data;
  const origins = [
    [data.imported, 'came in a file'],
    [data.byOneAnswer, 'from one person’s answer'],
    [data.bySeveralAnswers, 'from several people’s answers'],
    [data.adjudicated, 'decided by a reviewer'],
  ] as const;
  return (
    <Section
      title="The data"
      lead="As it stood at the release. A case’s label is the outcome that the team holds to be right for it."
    >
      <Entries
        entries={[
          files.length > 0 && [
            'Files',
            files.map(({ kind, name, by, time, event }) => (
              <p key={event}>
                {name}, {kind === 'upload' ? 'uploaded' : 'saved'} by {nameOf(by)} on{' '}
                <Time value={time} /> (event {number(event)})
              </p>
            )),
          ],
          [
            'Cases',
            <>
              <CountLink where={[]}>{number(data.cases)}</CountLink>, of which{' '}
              <CountLink where={[makeFilter(COLUMN.label, 'present')]}>
                {number(data.labelled)}
              </CountLink>{' '}
              had a label and{' '}
              <CountLink where={[makeFilter(COLUMN.standing, 'is', 'disputed')]}>
                {number(data.disputed)}
              </CountLink>{' '}
              {data.disputed === 1 ? 'was' : 'were'} in dispute
            </>,
          ],
          data.labelled > 0 && [
            'Labels',
            data.classes.map(({ name, cases }, at) => (
              <span key={name}>
                {at > 0 && ', '}
                <CountLink where={[makeFilter(COLUMN.label, 'is', name)]}>
                  {number(cases)}
                </CountLink>{' '}
                “{name}” ({percent(cases / data.labelled)})
              </span>
            )),
          ],
          data.labelled > 0 && [
            'Where the labels came from',
            joinWords(
              origins
                .filter(([cases]) => cases > 0)
                .map(([cases, how]) => `${number(cases)} ${how}`),
            ),
          ],
          learning.length > 0 && [
            'What was learned from',
            learning.map(({ proposal, inquiry, method, time, labelled, keptOut }) => (
              <p key={proposal}>
                Inquiry {inquiry} (“{method}”) had {count(labelled, 'label')} as of{' '}
                <Time value={time} />.
                {keptOut > 0 &&
                  ` It was not given ${count(keptOut, 'case')} on which the answers disagreed.`}
              </p>
            )),
          ],
          columns.used.length > 0 && ['Columns that the rules use', columns.used.join(', ')],
          columns.protected.length > 0 && ['Protected columns', columns.protected.join(', ')],
          columns.unused.length > 0 && ['Other columns', columns.unused.join(', ')],
          [
            'How cases were answered',
            `${workflow.overlap === 1 ? 'One person answers' : `${workflow.overlap} people answer`} each case that has no label${data.isBlind ? ', without seeing other answers or what the rules say' : ''}. ${workflow.overlap > 1 || workflow.policy === 'adjudicated' ? POLICIES[workflow.policy] : ''}`,
          ],
          [
            'Guidelines',
            <span key="text" className="whitespace-pre-wrap">
              {data.guidelines || 'None were written.'}
            </span>,
          ],
        ]}
      />
    </Section>
  );
}

export function PeopleSection({ dossier: { people, agreement, data } }: SectionProps) {
  const { nameOf } = useWorkspace();
  const { cases, rawAgreement, krippendorffAlpha: alpha, fleissKappa: kappa } = agreement;
  const hasAnswers = people.some(({ answers }) => answers > 0);
  return (
    <Section
      title="The people"
      lead="Everyone who had a part in these rules, with their role at the release."
    >
      <Table wrapsHeadings label="People">
        <thead>
          <tr>
            <th scope="col">Who</th>
            <th scope="col">Their part</th>
            {hasAnswers && <th scope="col">Answers</th>}
            {hasAnswers && <th scope="col">Overruled</th>}
            {data.gold > 0 && <th scope="col">Right on test cases</th>}
          </tr>
        </thead>
        <tbody>
          {people.map(({ id, role, part, answers, overruled, gold, goldRight }) => (
            <tr key={id} className="break-inside-avoid align-top">
              <th scope="row">
                {nameOf(id)}
                <span className="block text-xs font-normal text-muted">
                  {role === 'outside' ? 'not a member' : role}
                </span>
              </th>
              <td>
                {part
                  ? `${capitalised(part)}.`
                  : 'Their answers were not among what the rules were made from.'}
              </td>
              {hasAnswers && <td>{number(answers)}</td>}
              {hasAnswers && <td>{number(overruled)}</td>}
              {data.gold > 0 && <td>{gold > 0 ? `${goldRight} of ${gold}` : '–'}</td>}
            </tr>
          ))}
        </tbody>
      </Table>
      {hasAnswers && (
        <p className="text-xs text-muted">
          An answer is overruled if its case got another label.
          {data.gold > 0 &&
            ' Test cases, which Precedent calls gold cases, have an answer that a reviewer fixed, and look like any other.'}
        </p>
      )}
      <Subsection title="How far they agreed">
        {cases === 0 ? (
          <p>No case was answered by two people, so agreement cannot be measured.</p>
        ) : (
          <p>
            On the {count(cases, 'case')} that two or more people answered, {percent(rawAgreement)}{' '}
            of the pairs of answers agreed.{' '}
            {alpha === null
              ? 'Only one answer was ever given, so this cannot be told from chance.'
              : `Krippendorff’s alpha is ${alpha.toFixed(2)}${kappa === null ? '' : `, and Fleiss’ kappa is ${kappa.toFixed(2)}`}. These are 1 when all agree and 0 when people agree no more than by chance, and 0.8 is the usual bar for reliable labels.`}{' '}
            Imported labels, reviewers’ decisions and “unsure” do not count here.
          </p>
        )}
      </Subsection>
    </Section>
  );
}
