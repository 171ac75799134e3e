import { FiguresTable } from '@/components/decisions/monitoring/figures-table';
import { Section } from '@/components/ui/card';
import { count, number, percent } from '@/components/ui/format';
import { QualityReportView } from '@/components/ui/quality-report';
import { Entries, type SectionProps, Subsection } from './parts';

export function QualitySection({ dossier: { measures, rules } }: SectionProps) {
  if (rules.length === 0) return null;
  return (
    <Section
      title="Measured quality"
      lead="The most trustworthy measure comes first. Each says how far the rules match labels or reported outcomes. None says whether those are right, lawful or fair, and none holds for cases unlike the ones measured."
    >
      {measures.length === 0 && <p>There were no labelled cases to measure the rules on.</p>}
      {measures.map(({ kind, title, meaning, isOfTheseRules, report }) => (
        <Subsection key={kind} title={`${title} (${count(report.cases, 'case')})`}>
          <p className="text-muted">{meaning}</p>
          <QualityReportView
            report={report}
            title={isOfTheseRules ? 'These rules' : 'The earlier rules'}
          />
        </Subsection>
      ))}
    </Section>
  );
}

export function UseSection({ dossier: { use } }: SectionProps) {
  if (!use) return null;
  const {
    decisions,
    referred,
    spotCheckShare,
    spotChecksWaiting,
    challenges,
    challengesUpheld,
    groups,
  } = use;
  return (
    <Section
      title="In use"
      lead="Only the decisions that Precedent logged. It does not know of any made with an exported copy of the rules."
    >
      <Entries
        entries={[
          [
            'Decisions',
            decisions === 0
              ? 'None under this release.'
              : `${number(decisions)} under this release. The rules left ${number(referred)} of them to a person.`,
          ],
          [
            'Spot checks',
            `${spotCheckShare > 0 ? `The team is now asked to check ${percent(spotCheckShare)} of decisions.` : 'They are now turned off.'}${spotChecksWaiting > 0 ? ` ${number(spotChecksWaiting)} still had no answer.` : ''}`,
          ],
          decisions > 0 && [
            'Challenges',
            challenges === 0
              ? 'No decision was challenged.'
              : `${count(challenges, 'decision was', 'decisions were')} challenged, and the team has found ${number(challengesUpheld)} of them wrong.`,
          ],
        ]}
      />
      {groups.map(({ column, groups: some }) => (
        <Subsection key={column} title={`Outcomes by ${column}`}>
          <p className="text-muted">
            The ranges are 95% intervals. A difference between groups is a reason to look closer,
            and does not by itself show unfair treatment.
          </p>
          <FiguresTable
            label={`Outcomes by ${column}`}
            heading={column}
            outcomes="compared"
            rows={some.map((figures) => ({ key: figures.group, title: figures.group, figures }))}
          />
        </Subsection>
      ))}
    </Section>
  );
}
