'use client';
import { useQuery } from '@tanstack/react-query';
import { EventList } from '@/components/audit/history/event-list';
import { ChangedHelpers, useFoundations } from '@/components/review/releases/changed-helpers';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Stat, Stats } from '@/components/ui/stat';
import { useNewEvents } from '@/components/audit/history/use-new-events';
import { FirstSteps } from './first-steps';

export function WorkspaceHome() {
  const { name, scope, release, people, can } = useWorkspace();
  const overview = useQuery(useTRPC().workspaces.overview.queryOptions(scope));
  const starting = release === 0 && can('contribute');
  return (
    <Page title={name}>
      <Waiting sayIfNone={!starting} />
      <Loaded query={overview}>
        {(loaded) =>
          starting ? (
            <FirstSteps overview={loaded} />
          ) : (
            <Stats>
              <Stat
                label="Rules in force"
                value={number(loaded.promotedRules)}
                detail={release > 0 && `release ${release}`}
              />
              <Stat
                label="Facts"
                value={number(loaded.facts)}
                detail={`and ${count(loaded.basicRules, 'basic rule')}`}
              />
              <Stat label="Members" value={number(people.filter(({ active }) => active).length)} />
            </Stats>
          )
        }
      </Loaded>
      <Lately />
    </Page>
  );
}

function Waiting({ sayIfNone }: { sayIfNone: boolean }) {
  const { scope, path } = useWorkspace();
  const changed = useFoundations().data?.filter(({ hasChanged }) => hasChanged) ?? [];
  const { data: items } = useQuery(useTRPC().workspaces.waiting.queryOptions(scope));
  if (!items || (items.length === 0 && !sayIfNone)) return null;
  return (
    <Section
      title="Waiting for you"
      lead={
        items.length + changed.length === 0 &&
        'Nothing just now. Questions, disputes and proposals will appear here.'
      }
    >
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
