import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';

/**
 * The inbox spans workspaces, so no one workspace's live stream can say when it changes. It is polled
 * instead, which also keeps a busy workspace from reading it at every answer.
 */
export const POLLED = {
  meta: { live: false },
  refetchInterval: 15_000,
  refetchOnWindowFocus: true,
};

/** The number of unread notices, in one workspace or in all. */
export function useUnread(workspace?: string): number {
  const counts = useQuery(useTRPC().inbox.counts.queryOptions(undefined, POLLED)).data ?? [];
  return counts
    .filter((count) => count.workspace === (workspace ?? count.workspace))
    .reduce((sum, { unread }) => sum + unread, 0);
}

export function useMarkNotices() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  return useRequest(
    trpc.inbox.mark.mutationOptions({
      onSuccess: () => queryClient.invalidateQueries(trpc.inbox.pathFilter()),
    }),
  );
}
