import { useQuery } from '@tanstack/react-query';
import { useTRPC } from './trpc';
import { useWorkspace } from './workspace';

/** The workspace's concepts, and whether its team works in Prolog. Undefined while it loads. */
export function useOutline() {
  const { scope } = useWorkspace();
  return useQuery(useTRPC().overview.outline.queryOptions(scope)).data;
}

/** Pages offer queries, facts and predicates only to a team that has brought Prolog. */
export const useUsesProlog = (): boolean => useOutline()?.usesProlog ?? false;

/** The page with the concept in its address, as in `/classify?concept=paid%2F1`. */
export function addConcept(page: string, concept: string | null | undefined): string {
  return concept ? `${page}?concept=${encodeURIComponent(concept)}` : page;
}
