import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Choice } from '@/components/ui/field';

/** Says whether releases fix a source's facts, or read them live. */
export function ReferenceMark({ source, isReference }: { source: number; isReference: boolean }) {
  const { can } = useWorkspace();
  const mark = useCommand(useTRPC().knowledge.markReference.mutationOptions());
  return (
    <Choice
      label="Reference data"
      hint="For limits, rates or an approved list. Each release made from now on fixes the values that it uses from this source, so that a change to them reaches decisions only through review. Other data counts as soon as it is saved."
      checked={mark.isPending ? mark.variables.isReference : isReference}
      disabled={mark.isPending || !can('curate')}
      onChange={({ target }) => mark.mutate({ source, isReference: target.checked })}
    />
  );
}
