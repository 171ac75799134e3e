import { useFigures } from '@/components/review/proposals/use-figures';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';

/** How the rows of the table in force fare on the concept's cases. */
export function useFiguresInForce(concept: string, enabled = true) {
  const trpc = useTRPC();
  const { scope } = useWorkspace();
  return useFigures(
    (sample, request) =>
      trpc.decisionTable.figures.queryOptions(
        { ...scope, concept, sample },
        { enabled, trpc: request },
      ),
    ({ cases }) => cases.untried,
  );
}
