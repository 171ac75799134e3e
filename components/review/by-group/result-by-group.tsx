import { Untried } from '@/components/review/proposals/untried';
import { useFigures } from '@/components/review/proposals/use-figures';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ErrorNote } from '@/components/ui/notice';
import { ByGroup } from './by-group';

/** How a learner's result treats each group. `run` only tells the results of one inquiry apart. */
export function ResultByGroup({ inquiry, run }: { inquiry: number; run: number }) {
  const trpc = useTRPC();
  const { scope } = useWorkspace();
  const { query, rest } = useFigures(
    (sample, request) =>
      trpc.learning.groups.queryOptions({ ...scope, inquiry, run, sample }, { trpc: request }),
    ({ untried }) => untried,
  );
  if (!query.data) return <ErrorNote error={query.error} />;
  return (
    <ByGroup report={query.data}>
      <Untried cases={query.data.untried} rest={rest} />
    </ByGroup>
  );
}
