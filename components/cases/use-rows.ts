import { keepPreviousData, useQueries, useQuery, useQueryClient } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { useDebounced } from '@/components/ui/use-debounced';
import type { CaseQuery } from '@/server/workspace/cases/address';
import type { ShownRow } from './types';

const PAGE = 100;
/** Pages that only fly past while the scroll bar is dragged are never asked for. */
const SETTLE_MS = 60;

function usePageOptions(query: CaseQuery) {
  const [trpc, { scope }] = [useTRPC(), useWorkspace()];
  return (page: number) =>
    trpc.cases.rows.queryOptions(
      { ...scope, ...query, limit: PAGE, cursor: String(page * PAGE) },
      { gcTime: 30_000 },
    );
}

/** The first page, which also gives the total. The old rows stay until the new ones have come. */
export function useFirstRows(query: CaseQuery) {
  return useQuery({ ...usePageOptions(query)(0), placeholderData: keepPreviousData });
}

/** Loads the pages that hold the rows from `first` to `last`. A row is undefined until it has come. */
export function useRows(query: CaseQuery, first: number, last: number) {
  const getOptions = usePageOptions(query);
  const [from, to] = [
    useDebounced(Math.floor(first / PAGE), SETTLE_MS),
    useDebounced(Math.floor(last / PAGE), SETTLE_MS),
  ];
  const numbers = [...new Set([from, to])].filter((page) => page > 0);
  const top = useFirstRows(query);
  const client = useQueryClient();
  const others = useQueries({ queries: numbers.map(getOptions) });
  return {
    failed: others.find(({ error, data }) => error && !data),
    /** The ids of a run of rows, which may reach beyond those in sight. */
    loadIds: async (start: number, end: number): Promise<string[]> => {
      const ids: string[] = [];
      for (let page = Math.floor(start / PAGE); page * PAGE <= end; page++) {
        const { items } = await client.ensureQueryData(getOptions(page));
        const own = items.slice(Math.max(0, start - page * PAGE), end + 1 - page * PAGE);
        ids.push(...own.map(({ id }) => id));
      }
      return ids;
    },
    findRow: (index: number): ShownRow | undefined => {
      const page = Math.floor(index / PAGE);
      return (page === 0 ? top : others[numbers.indexOf(page)])?.data?.items[index % PAGE];
    },
  };
}
