import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import type { ConceptWishes } from '@/server/workspace/data/concepts/wishes';

/** A concept's wishes with the member's unsaved edits. Only what was edited is sent, so a colleague's other changes stay. */
export function useWishes(concept: string) {
  const { scope } = useWorkspace();
  const { learning } = useTRPC();
  const saved = useQuery(learning.wishes.queryOptions({ ...scope, concept }));
  const [edits, setEdits] = useState<Partial<ConceptWishes>>({});
  const request = useCommand(learning.setWishes.mutationOptions(), {
    inlineError: true,
    onSuccess: () => setEdits({}),
  });
  const isEdited = Object.keys(edits).length > 0;
  return {
    value: saved.data && { ...saved.data, ...edits },
    isEdited,
    request,
    edit: (more: Partial<ConceptWishes>) => setEdits({ ...edits, ...more }),
    saveThen(next?: () => void) {
      if (isEdited) request.mutate({ concept, ...edits }, { onSuccess: next });
      else next?.();
    },
  };
}

export type EditedWishes = ReturnType<typeof useWishes>;
