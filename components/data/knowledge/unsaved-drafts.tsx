import { useState } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Confirm } from '@/components/ui/confirm';
import { Notice } from '@/components/ui/notice';
import { keepDraft, loadDraft } from './drafts';

interface DiscardProps {
  name: string;
  onDiscard: () => void;
  size?: 'small';
}

export function DiscardButton({ name, onDiscard, size }: DiscardProps) {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <Button size={size} onClick={() => setAsking(true)}>
        Discard changes
      </Button>
      {isAsking && (
        <Confirm
          title={`Discard your changes to ${name}?`}
          action="Discard them"
          onConfirm={onDiscard}
          onClose={() => setAsking(false)}
        >
          What you have typed since it was last saved cannot be brought back.
        </Confirm>
      )}
    </>
  );
}

/** Reminds someone who has left the editor of the text that they have not saved. */
export function UnsavedDrafts({ sources }: { sources: readonly { id: number }[] }) {
  const { id: workspace, path } = useWorkspace();
  const [discarded, setDiscarded] = useState<readonly (number | undefined)[]>([]);
  return [undefined, ...sources.map(({ id }) => id)].map((source) => {
    const draft = discarded.includes(source) ? undefined : loadDraft(workspace, source);
    if (!draft) return null;
    function discard() {
      keepDraft(workspace, source);
      setDiscarded([...discarded, source]);
    }
    const actions = (
      <div className="flex flex-wrap gap-2 text-ink">
        <ButtonLink size="small" href={path(`/knowledge/sources/${source ?? 'new'}`)}>
          Go on editing
        </ButtonLink>
        <DiscardButton size="small" name={draft.name} onDiscard={discard} />
      </div>
    );
    return (
      <Notice key={source ?? 'new'} tone="warn" action={actions}>
        Your changes to {draft.name} are not saved. They are kept until you close this tab.
      </Notice>
    );
  });
}
