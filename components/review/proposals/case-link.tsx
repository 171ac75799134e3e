import { useState } from 'react';
import { FactsOf } from '@/components/labelling/labels/case-facts';
import { Dialog } from '@/components/ui/dialog';
import { SentenceText } from '@/components/ui/sentence';
import type { Sentence } from '@/server/model/wording/sentence';

/** A case in words. One that the workspace holds as an instance opens to show its facts. */
export function CaseLink({
  concept,
  instance,
  sentence,
}: {
  concept: string;
  instance?: string | null;
  sentence: Sentence;
}) {
  const [open, setOpen] = useState(false);
  if (!instance) return <SentenceText sentence={sentence} />;
  return (
    <>
      <button
        type="button"
        title="Show its facts"
        className="min-h-6 text-left underline decoration-line-strong decoration-dotted underline-offset-4 hover:text-accent"
        onClick={() => setOpen(true)}
      >
        <SentenceText sentence={sentence} />
      </button>
      {open && (
        <Dialog
          title="The facts of this case"
          lead={<SentenceText sentence={sentence} />}
          onClose={() => setOpen(false)}
        >
          <FactsOf scope={{ concept, inquiry: null }} instance={instance} />
        </Dialog>
      )}
    </>
  );
}
