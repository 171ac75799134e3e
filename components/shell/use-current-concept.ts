import { useQuery } from '@tanstack/react-query';
import { usePathname, useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from './trpc';
import { useWorkspace } from './workspace';

/** The part of the address that follows the workspace, as in `/review/12`. */
export const usePage = (): string => usePathname().replace(/^\/w\/[^/]+/, '');

/**
 * The concept whose steps the navigation unfolds. It is the one in the address, or the one that the
 * page's proposal, rule or decision belongs to. On any other page it stays what it was.
 */
export function useCurrentConcept(concepts: readonly string[]): string | undefined {
  const { scope } = useWorkspace();
  const page = usePage();
  const named = useSearchParams().get('concept');
  const { data: owner } = useQuery(
    useTRPC().overview.pageConcept.queryOptions(
      { ...scope, page },
      {
        enabled: concepts.length > 1 && named === null && /\/\d/.test(page),
        staleTime: Infinity,
        meta: { live: false },
      },
    ),
  );
  const [last, setLast] = useState<string>();
  const current = [named, owner, last, concepts[0]].find((one) => concepts.includes(one ?? ''));
  if (current && current !== last) setLast(current);
  return current ?? undefined;
}
