import type { ReactNode } from 'react';
import { getHttpStatus } from '@/components/shell/trpc';
import { Button } from './button';
import { ErrorNote, type Failure } from './notice';

export function Loading({ rows = 3 }: { rows?: number }) {
  return (
    <div role="status" aria-label="Loading" className="animate-pulse space-y-2">
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} className="h-12 rounded-lg bg-sunken" />
      ))}
    </div>
  );
}

interface Query<Data> {
  readonly data: Data | undefined;
  readonly error: Failure | null;
  refetch(): unknown;
}

interface LoadedProps<Data> {
  query: Query<Data>;
  /** The height of the placeholder. */
  rows?: number;
  children: (data: Data) => ReactNode;
}

/** The loading and the error state of a query. What is shown stays while a refresh fails. */
export function Loaded<Data>({ query, rows, children }: LoadedProps<Data>) {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Loading rows={rows} />;
  const isFinal = [403, 404].includes(getHttpStatus(query.error) ?? 0);
  const retry = !isFinal && (
    <Button size="small" onClick={() => query.refetch()}>
      Try again
    </Button>
  );
  return <ErrorNote error={query.error} action={retry} />;
}

interface Paged {
  readonly hasNextPage: boolean;
  readonly isFetchingNextPage: boolean;
  fetchNextPage(): unknown;
}

export function ShowMore({ query }: { query: Paged }) {
  if (!query.hasNextPage) return null;
  return (
    <Button busy={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
      Show more
    </Button>
  );
}

/** The options of an infinite query over a procedure that returns a page. */
export const BY_CURSOR = {
  getNextPageParam: <Cursor,>(last: { nextCursor: Cursor | null }) => last.nextCursor,
};
