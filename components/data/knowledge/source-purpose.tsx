import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Choice } from '@/components/ui/field';

/** Says whether a Prolog source holds knowledge, or declarations for the learners. */
export function SourcePurpose({ source, purpose }: { source: number; purpose: string }) {
  const set = useCommand(useTRPC().knowledge.setPurpose.mutationOptions());
  return (
    <Choice
      label="Use as a bias"
      hint="A bias declares what learned rules may look like, as a task’s bias.pl does. The learners obey it, and do not learn from its facts."
      checked={(set.isPending ? set.variables.purpose : purpose) === 'bias'}
      disabled={set.isPending}
      onChange={({ target }) =>
        set.mutate({ source, purpose: target.checked ? 'bias' : 'knowledge' })
      }
    />
  );
}
