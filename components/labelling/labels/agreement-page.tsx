'use client';
import { useQuery } from '@tanstack/react-query';
import { Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { CountedCases, CountLink } from '@/components/cases/counts';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { count, number, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { RuleLine } from '@/components/ui/sentence';
import { ProgressBar, Stat, Stats } from '@/components/ui/stat';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import {
  coefficient,
  ConfusionTable,
  type AgreementFigures,
  MembersTable,
  PairsTable,
} from './agreement-tables';
import { answerName } from './answers';
import { ClassifyFrame, formatScopeQuery, type ClassifyContext } from './frame';
import { Standing } from './reviewed-case';

export function AgreementPage() {
  return <ClassifyFrame>{(subject) => <Dashboard subject={subject} />}</ClassifyFrame>;
}

function Dashboard({ subject }: { subject: ClassifyContext }) {
  const query = useQuery(
    useTRPC().labels.agreement.queryOptions({ ...useWorkspace().scope, ...subject.scope }),
  );
  const { concept, inquiry } = subject.scope;
  return (
    <Loaded query={query} rows={5}>
      {(figures) => (
        <CountedCases value={inquiry === null ? { concept } : undefined}>
          <Progress subject={subject} figures={figures} />
          <Agreement subject={subject} figures={figures} />
          <MostDisputed subject={subject} />
          <MembersTable
            hideNames={subject.concept.workflow.hideNames}
            members={figures.members.filter(({ answers }) => answers > 0)}
          />
        </CountedCases>
      )}
    </Loaded>
  );
}

const joinCounts = (counts: readonly ReactNode[]) =>
  counts.flatMap((one, at) => (at === 0 ? [one] : [' · ', one]));

const linkStanding = (cases: number, standing: string) => (
  <CountLink key={standing} where={[makeFilter(COLUMN.standing, 'is', standing)]}>
    {number(cases)} {standing}
  </CountLink>
);

function Progress({
  subject: { scope, choices },
  figures,
}: {
  subject: ClassifyContext;
  figures: AgreementFigures;
}) {
  const { can, path } = useWorkspace();
  const { cases, labelled, labels, disputed, flagged, adjudicated, imported, gold } =
    figures.progress;
  const learn = scope.inquiry === null && labelled > 0 && can('contribute') && (
    <ButtonLink
      tone="primary"
      icon={Sparkles}
      href={path(`/inquiries/new${formatScopeQuery(scope)}`)}
    >
      Learn rules from the labels
    </ButtonLink>
  );
  const byClass = [...labels]
    .sort((a, b) => b.count - a.count)
    .slice(0, 4)
    .map(({ label, count }) => (
      <CountLink key={label} where={[makeFilter(COLUMN.label, 'is', outcomeName(label))]}>
        {answerName(choices, label)} {number(count)}
      </CountLink>
    ));
  return (
    <Section title="Progress" actions={learn}>
      <ProgressBar label="Cases with a label" fraction={labelled / (cases || 1)} />
      <Stats>
        <Stat
          label="Labelled"
          value={
            <CountLink where={[makeFilter(COLUMN.label, 'holds')]}>
              {number(labelled)} of {number(cases)}
            </CountLink>
          }
          detail={joinCounts(byClass)}
        />
        <Stat
          label="Open"
          value={
            <CountLink where={[makeFilter(COLUMN.standing, 'one-of', 'open', 'hidden')]}>
              {number(cases - labelled - disputed)}
            </CountLink>
          }
          detail="waiting for answers"
        />
        <Stat
          label="To adjudicate"
          value={number(disputed + flagged)}
          detail={joinCounts([
            linkStanding(disputed, 'disputed'),
            <CountLink
              key="changed"
              where={[
                makeFilter(COLUMN.changedSince, 'is', 'yes'),
                makeFilter(COLUMN.standing, 'is-not', 'disputed'),
              ]}
            >
              {number(flagged)} changed
            </CountLink>,
          ])}
        />
        <Stat
          label="Settled by answers"
          value={
            <CountLink where={[makeFilter(COLUMN.standing, 'is', 'agreed')]}>
              {number(labelled - adjudicated - gold - imported)}
            </CountLink>
          }
          detail={joinCounts([
            linkStanding(adjudicated, 'adjudicated'),
            linkStanding(gold, 'gold'),
            linkStanding(imported, 'imported'),
          ])}
        />
      </Stats>
    </Section>
  );
}

function Agreement({
  subject,
  figures: { agreement },
}: {
  subject: ClassifyContext;
  figures: AgreementFigures;
}) {
  if (agreement.instances === 0) {
    return (
      <Section title="Agreement">
        <Empty title="No case has two answers yet">
          {subject.concept.workflow.overlap < 2
            ? 'Ask for two answers or more to each case, under Set-up.'
            : 'The figures appear as soon as one has.'}
        </Empty>
      </Section>
    );
  }
  const behind = `${count(agreement.answers, 'answer')} to ${count(agreement.instances, 'case')}`;
  return (
    <Section
      title="Agreement"
      lead="Alpha and kappa are 1 when all agree and 0 at chance. Adjudications, imported labels and “unsure” do not count."
    >
      <Stats>
        <Stat label="Raw agreement" value={percent(agreement.rawAgreement)} detail={behind} />
        <Stat
          label="Krippendorff’s alpha"
          value={coefficient(agreement.krippendorffAlpha)}
          detail={behind}
        />
        <Stat label="Fleiss’ kappa" value={coefficient(agreement.fleissKappa)} detail={behind} />
      </Stats>
      <div className="grid items-start gap-3 xl:grid-cols-2">
        <PairsTable pairs={agreement.pairs} hideNames={subject.concept.workflow.hideNames} />
        <ConfusionTable confusion={agreement.confusion} choices={subject.choices} />
      </div>
    </Section>
  );
}

function MostDisputed({ subject }: { subject: ClassifyContext }) {
  const { scope: workspace, path } = useWorkspace();
  const input = { ...workspace, ...subject.scope, list: 'contested', limit: 5 } as const;
  const items = useQuery(useTRPC().labels.cases.queryOptions(input)).data?.items ?? [];
  if (items.length === 0) return null;
  return (
    <Section title="Most disputed">
      <Rows>
        {items.map((item) => (
          <LinkRow
            key={item.id}
            href={path(
              `/classify/disputes${formatScopeQuery(subject.scope)}&list=contested&case=${item.id}`,
            )}
          >
            <span className="flex min-w-0 flex-1 flex-wrap items-center justify-between gap-x-4">
              <span className="min-w-0 flex-1 basis-56">
                <RuleLine rule={item.question} />
                <span className="line-clamp-1 text-xs text-muted">{item.preview}</span>
              </span>
              <Standing subject={subject} item={item} />
            </span>
          </LinkRow>
        ))}
      </Rows>
    </Section>
  );
}
