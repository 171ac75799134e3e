import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import type { Query } from '@/server/workspace/data/queries/queries';
import { useAsk } from './use-ask';

/** Giving up is no answer, and is never worded as one. */
export function GaveUp({
  query,
  message,
  found,
}: {
  query: Pick<Query, 'goal' | 'budget'>;
  message: string;
  found: number;
}) {
  const { can } = useWorkspace();
  const ask = useAsk();
  const budget = Math.min(query.budget * 20, LIMITS.askSteps.most);
  const retry = can('contribute') && budget > query.budget && (
    <Button
      size="small"
      busy={ask.isPending}
      onClick={() => ask.mutate({ goal: query.goal, budget })}
    >
      Try {number(budget)} steps
    </Button>
  );
  return (
    <Notice
      tone="warn"
      title={found > 0 ? 'There may be more solutions' : 'Gave up, so the answer is not known'}
      action={retry}
    >
      {message}
    </Notice>
  );
}
