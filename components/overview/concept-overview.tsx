'use client';
import { useQuery } from '@tanstack/react-query';
import { Table2, Upload } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { EventList } from '@/components/audit/history/event-list';
import { ExportLinks } from '@/components/labelling/labels/export-links';
import { ChangedHelpers, useFoundations } from '@/components/review/releases/changed-helpers';
import { ExportButton } from '@/components/review/releases/export';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept, useOutline } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded, Loading } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { RulesInForce } from './rules-in-force';
import { SetUpLinks } from './set-up-links';
import { StandingCard } from './standing-card';

const LATEST_EVENTS = 5;

export function ConceptOverview() {
  const { path, can } = useWorkspace();
  const outline = useOutline();
  const concept = useSearchParams().get('concept') ?? outline?.concepts[0];
  if (concept) return <Overview key={concept} concept={concept} />;
  const start = can('curate') && (
    <ButtonLink tone="primary" icon={Upload} href={path('/knowledge/import')}>
      Import a spreadsheet
    </ButtonLink>
  );
  return (
    <Page title="Overview">
      {outline ? (
        <Empty icon={Table2} title="There is nothing to decide yet" action={start}>
          Import a spreadsheet of cases, and say what your team decides about each of them.
        </Empty>
      ) : (
        <Loading />
      )}
    </Page>
  );
}

function Overview({ concept }: { concept: string }) {
  const trpc = useTRPC();
  const { scope, can, release } = useWorkspace();
  const query = useQuery(trpc.overview.standings.queryOptions({ ...scope, concept }));
  const described = useQuery(trpc.concepts.get.queryOptions({ ...scope, concept })).data;
  const changed = useFoundations().data?.find((one) => one.concept === concept && one.hasChanged);
  return (
    <Page
      title={capitalised(conceptName(concept))}
      lead={described && describeAnswers(described.answers.map(({ name }) => name))}
    >
      <Loaded query={query} rows={4}>
        {([standing]) =>
          standing && (
            <>
              <StandingCard standing={standing} />
              {changed && <ChangedHelpers foundation={changed} />}
              {standing.release && (
                <RulesInForce concept={concept} actions={<ExportButton release={release} />} />
              )}
              {described && standing.cases > 0 && can('audit') && (
                <ExportLinks concept={described} />
              )}
              <SetUpLinks standing={standing} />
              <Lately concept={concept} />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

const ANSWERS_NAMED = 6;

function describeAnswers(names: readonly string[]): string {
  if (names.length > ANSWERS_NAMED) return `Each case gets one of ${names.length} classes.`;
  const quoted = names.map((name) => `“${name}”`);
  return `Each case is decided as ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(quoted)}.`;
}

function Lately({ concept }: { concept: string }) {
  const { scope, path } = useWorkspace();
  const input = { ...scope, concept, routine: false, limit: LATEST_EVENTS };
  const recent = useQuery(useTRPC().history.list.queryOptions(input));
  return (
    <Section
      title="Lately"
      actions={
        <ButtonLink size="small" href={path(addConcept('/history', concept))}>
          All history
        </ButtonLink>
      }
    >
      <Loaded query={recent}>
        {({ items }) => <EventList label="Latest events" events={items} />}
      </Loaded>
    </Section>
  );
}
