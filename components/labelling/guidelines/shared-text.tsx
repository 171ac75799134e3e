/** Editing a text that a colleague may save meanwhile. Neither text is lost without being seen. */
import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';

export function useSharedText(saved: string) {
  const [typed, setTyped] = useState<{ text: string; replaces: string }>();
  const { text, replaces } = typed ?? { text: saved, replaces: saved };
  const isChanged = text.trim() !== saved;
  return {
    ...{ text, replaces, saved, isChanged },
    /** Whether a colleague has saved another text since the typing began. */
    isOvertaken: isChanged && replaces !== saved,
    write: (next: string) => setTyped({ text: next, replaces: isChanged ? replaces : saved }),
    keepOwn: () => setTyped({ text, replaces: saved }),
    reset: () => setTyped(undefined),
  };
}

export function ColleaguesText({ draft }: { draft: ReturnType<typeof useSharedText> }) {
  if (!draft.isOvertaken) return null;
  return (
    <Notice tone="warn" title="A colleague has saved another text meanwhile">
      <p className="wrap-anywhere whitespace-pre-wrap">{draft.saved || 'They removed the text.'}</p>
      <div className="mt-2 flex flex-wrap gap-2">
        <Button size="small" onClick={draft.reset}>
          Take theirs
        </Button>
        <Button size="small" onClick={draft.keepOwn}>
          Go on with mine
        </Button>
      </div>
    </Notice>
  );
}
