'use client';
import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { CountedCases } from '@/components/cases/counts';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace, WorkspaceContext } from '@/components/shell/workspace';
import { Section } from '@/components/ui/card';
import { conceptName, count, number, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import { formatInterval } from '@/server/learn/evaluate/quality-wording';
import { DataSection, PeopleSection } from './evidence-sections';
import { DossierFrame, FIXED } from './frame';
import { Entries, joinWords, type SectionProps } from './parts';
import { QualitySection, UseSection } from './quality-section';
import { ChangesSection, ReviewSection } from './review-sections';
import { RulesSection } from './rules-section';

function describeMaking({ rules }: SectionProps['dossier']): string {
  const ways = rules.map(({ origins: { versions } }) =>
    versions.every(({ how }) => how === 'written')
      ? 'written by people'
      : versions.some(({ how }) => how === 'written')
        ? 'partly learned and partly written'
        : 'learned from the team’s judgements',
  );
  const tally = (way: string) => ways.filter((one) => one === way).length;
  return (
    joinWords([...new Set(ways)].map((way) => `${count(tally(way), 'rule')} ${way}`)) || 'None'
  );
}

function Summary({ dossier }: SectionProps) {
  const { nameOf, path } = useWorkspace();
  const { release, replacedBy, concept, review, measures, otherConcepts } = dossier;
  const best = measures.find(({ kind }) => kind === dossier.bestMeasure);
  const { accuracy, baseline, classes, referred = 0 } = best?.report ?? {};
  return (
    <Section
      title={`Release ${release.release} in brief`}
      lead="A release is a set of rules that has passed review. It never changes, and each decision names the release that made it."
    >
      <Entries
        entries={[
          ['The question', `“${conceptName(concept.id)}”`],
          ['Rules', describeMaking(dossier)],
          [
            'Released',
            <>
              <Time value={release.time} /> by {nameOf(release.by)} (event {number(release.event)}).{' '}
              {replacedBy === null
                ? 'It is still the latest for this question.'
                : `Release ${replacedBy} has replaced it.`}
            </>,
          ],
          ['Proposed by', nameOf(review.author)],
          ['Approved by', joinWords(review.approvals.map(({ by }) => nameOf(by)))],
          dossier.rules.length > 0 && [
            'Accuracy on new cases',
            best && accuracy
              ? `${percent(accuracy.value)}${referred > 0 ? ' of the cases that the rules decide' : ''} (95% interval: ${formatInterval(accuracy)}). Measure: ${best.title.toLowerCase()}, on ${count(best.report.cases, 'case')}.${baseline ? ` Always answering “${classes![baseline.label]}” would get ${percent(baseline.accuracy)}.` : ''}`
              : 'Not measured.',
          ],
          otherConcepts.length > 0 && [
            'Not covered here',
            otherConcepts.map((other) => (
              <p key={other.concept}>
                The rules for “{conceptName(other.concept)}”, which are in{' '}
                <Link className="link" href={path(`/rules/releases/${other.release}/dossier`)}>
                  the dossier of release {other.release}
                </Link>
              </p>
            )),
          ],
        ]}
      />
    </Section>
  );
}

export function ReleaseSections({ dossier }: SectionProps) {
  const workspace = useWorkspace();
  // The counts are those at the release, so their links open the case table as it was then.
  const atRelease = {
    ...workspace,
    path: (page: string) => `/w/${workspace.id}${page}&at=${dossier.release.event}`,
  };
  return (
    <>
      <Summary dossier={dossier} />
      {dossier.cautions.length > 0 && (
        <Section title="What to weigh">
          <ul className="list-disc space-y-1 rounded-lg border border-warn/50 py-3 pr-4 pl-8">
            {dossier.cautions.map((caution) => (
              <li key={caution}>{caution}</li>
            ))}
          </ul>
        </Section>
      )}
      <RulesSection dossier={dossier} />
      <ChangesSection dossier={dossier} />
      <ReviewSection dossier={dossier} />
      <WorkspaceContext value={atRelease}>
        <CountedCases value={{ concept: dossier.concept.id }}>
          <DataSection dossier={dossier} />
        </CountedCases>
      </WorkspaceContext>
      <PeopleSection dossier={dossier} />
      <QualitySection dossier={dossier} />
      <UseSection dossier={dossier} />
    </>
  );
}

export function ReleaseDossierPage() {
  const release = usePageId();
  const { scope } = useWorkspace();
  const query = useQuery(useTRPC().audit.releaseDossier.queryOptions({ ...scope, release }, FIXED));
  return (
    <DossierFrame
      title={`Dossier of release ${release}`}
      back={{ href: `/rules/releases/${release}`, label: `Release ${release}` }}
      edition={query.data}
    >
      <Loaded query={query} rows={8}>
        {(dossier) => <ReleaseSections dossier={dossier} />}
      </Loaded>
    </DossierFrame>
  );
}
