import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { count } from '@/components/ui/format';

/** The events since a visit, as in "3 events" or "100+ events". Undefined if there are none. */
export function useNewEvents(since: number | null | undefined): string | undefined {
  const { scope } = useWorkspace();
  const { data } = useQuery(
    useTRPC().history.countSince.queryOptions(
      { ...scope, since: since ?? 0 },
      { enabled: since != null, placeholderData: keepPreviousData },
    ),
  );
  if (!data?.count) return undefined;
  return data.hasMore ? `${data.count}+ events` : count(data.count, 'event');
}
