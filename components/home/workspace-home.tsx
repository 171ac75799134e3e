'use client';
import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { EventList } from '@/components/audit/history/event-list';
import { StandingCard } from '@/components/overview/standing-card';
import type { ShownStanding } from '@/components/overview/types';
import { ChangedHelpers, useFoundations } from '@/components/review/releases/changed-helpers';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept, useOutline } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { capitalised, conceptName, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { useNewEvents } from '@/components/audit/history/use-new-events';
import { FirstSteps } from './first-steps';

export function WorkspaceHome() {
  const { name, scope } = useWorkspace();
  const outline = useOutline();
  const standings = useQuery(useTRPC().overview.standings.queryOptions(scope));
  return (
    <Page title={name}>
      <Waiting />
      <Loaded query={standings}>
        {(all) =>
          all.length === 0
            ? outline && <FirstSteps usesProlog={outline.usesProlog} />
            : all.map((standing) => <Concept key={standing.concept} standing={standing} />)
        }
      </Loaded>
      <Lately />
    </Page>
  );
}

function Concept({ standing }: { standing: ShownStanding }) {
  const { path } = useWorkspace();
  return (
    <Section
      title={
        <Link className="hover:underline" href={path(addConcept('/overview', standing.concept))}>
          {capitalised(conceptName(standing.concept))}
        </Link>
      }
    >
      <StandingCard standing={standing} />
    </Section>
  );
}

function Waiting() {
  const { scope, path } = useWorkspace();
  const changed = useFoundations().data?.filter(({ hasChanged }) => hasChanged) ?? [];
  const { data: items } = useQuery(useTRPC().workspaces.waiting.queryOptions(scope));
  if (!items || items.length + changed.length === 0) return null;
  return (
    <Section title="Waiting for you">
      {changed.map((one) => (
        <ChangedHelpers key={one.concept} foundation={one} />
      ))}
      <Rows className="empty:hidden">
        {items.map(({ title, detail, link, count }) => (
          <LinkRow key={link + title} href={path(link)}>
            <Badge tone="accent">{number(count)}</Badge>
            <span className="min-w-0">
              <span className="block font-medium">{title}</span>
              <span className="text-muted">{detail}</span>
            </span>
          </LinkRow>
        ))}
      </Rows>
    </Section>
  );
}

function Lately() {
  const trpc = useTRPC();
  const { id, scope, path } = useWorkspace();
  const recent = useQuery(trpc.history.list.queryOptions({ ...scope, routine: false, limit: 6 }));
  const seen = useQuery(trpc.history.lastSeen.queryOptions({ workspace: id })).data;
  const newEvents = useNewEvents(seen);
  return (
    <Section
      title="Lately"
      lead={newEvents && `${newEvents} since you last read History.`}
      actions={
        <ButtonLink size="small" href={path('/history')}>
          All history
        </ButtonLink>
      }
    >
      <Loaded query={recent}>
        {({ items }) => <EventList label="Latest events" events={items} newAfter={seen} />}
      </Loaded>
    </Section>
  );
}
