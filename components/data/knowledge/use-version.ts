import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';

/** For what is computed at a fixed position of the log, and so never needs reading again. */
export const SETTLED = { staleTime: Infinity, meta: { live: false } } as const;

/**
 * The scope and options for a query that depends on the knowledge alone. It runs again when the
 * knowledge changes, and not at every answer that a colleague gives.
 */
export function useKnowledgeVersion() {
  const { scope } = useWorkspace();
  const { data: at, error } = useQuery(useTRPC().knowledge.version.queryOptions(scope));
  return {
    // The version is 0 until there is knowledge, but the log starts at 1.
    scope: { workspace: scope.workspace, at: at === undefined ? scope.at : Math.max(at, 1) },
    options: {
      ...SETTLED,
      enabled: at !== undefined || error !== null,
      placeholderData: keepPreviousData,
    },
  };
}
