'use client';
import { keepPreviousData, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { SearchX, ShieldCheck } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useEffect } from 'react';
import { useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { Choice } from '@/components/ui/field';
import { number } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { changeAddress } from '@/components/ui/use-address';
import { EventList } from './event-list';
import { asInput, type Filter, Filters, NO_FILTER } from './filters';
import { useNewEvents } from './use-new-events';

/** Where the member had got to before this visit. It stays put while they read. */
function useLastVisit(): number | null {
  const { id: workspace, position, scope } = useWorkspace();
  const client = useTRPCClient();
  const { data, isSuccess } = useQuery(
    useTRPC().history.lastSeen.queryOptions(
      { workspace, at: undefined },
      { gcTime: 0, staleTime: 'static', meta: { live: false } },
    ),
  );
  useEffect(() => {
    if (!isSuccess || scope.at !== undefined) return;
    // A visit that goes unnoted only shows the same events as new next time.
    client.history.markSeen.mutate({ workspace, position }).catch(() => {});
  }, [client, workspace, position, isSuccess, scope.at]);
  return data ?? null;
}

export function HistoryPage() {
  const { scope, path } = useWorkspace();
  const asked = useSearchParams();
  const filter = Object.fromEntries(
    Object.keys(NO_FILTER).map((name) => [name, asked.get(name) ?? '']),
  ) as Filter;
  const [onlyNew, routine] = [asked.has('new'), asked.has('routine') || filter.instance !== ''];
  const lastVisit = useLastVisit();
  const newEvents = useNewEvents(lastVisit);
  const query = useInfiniteQuery(
    useTRPC().history.list.infiniteQueryOptions(
      { ...scope, ...asInput(filter), routine, since: onlyNew ? (lastVisit ?? 0) : undefined },
      { ...BY_CURSOR, placeholderData: keepPreviousData },
    ),
  );
  // A search reads a stretch of the log at a time, so finding nothing yet does not mean that there is nothing.
  const searchedTo = (filter.search || filter.instance) && query.data?.pages.at(-1)?.nextCursor;
  const clear = () => changeAddress({ ...NO_FILTER, new: null });
  return (
    <Page
      title="History"
      lead="Everything that has happened here, newest first. No event can be changed or removed, though an owner can erase a case’s values."
      actions={
        <ButtonLink icon={ShieldCheck} href={path('/history/audit')}>
          Audit
        </ButtonLink>
      }
    >
      <Filters filter={filter} onChange={changeAddress} />
      <div className="flex flex-wrap gap-x-6 gap-y-2">
        <Choice
          label="Show each decision"
          checked={routine}
          disabled={filter.instance !== ''}
          onChange={(event) => changeAddress({ routine: event.target.checked ? 'yes' : null })}
        />
        {newEvents && (
          <Choice
            label={`Only the ${newEvents} since your last visit`}
            checked={onlyNew}
            onChange={(event) => changeAddress({ new: event.target.checked ? 'yes' : null })}
          />
        )}
      </div>
      <Loaded query={query} rows={8}>
        {({ pages }) =>
          pages.some(({ items }) => items.length > 0) ? (
            <EventList
              label="Events"
              events={pages.flatMap((page) => page.items)}
              newAfter={lastVisit}
            />
          ) : searchedTo ? null : (
            <Empty
              icon={SearchX}
              title="No event fits these filters"
              action={<Button onClick={clear}>Clear the filters</Button>}
            />
          )
        }
      </Loaded>
      {searchedTo && (
        <p role="status" className="text-muted">
          The search has gone back as far as event {number(searchedTo)}. Earlier events may fit too.
        </p>
      )}
      <ShowMore query={query} />
    </Page>
  );
}
