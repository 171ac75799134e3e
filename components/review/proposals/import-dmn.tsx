import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Disclosure } from '@/components/ui/disclosure';
import { FileInput, Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { ErrorNote, Notice } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';

type Imported = Outputs['drafts']['fromDmn'];

/** Starts a draft from a decision table that was made in another tool. */
export function ImportDmn({
  concept,
  onImport,
}: {
  concept: string;
  onImport: (draft: Imported) => void;
}) {
  const [decision, setDecision] = useState('');
  const [unread, setUnread] = useState<Error>();
  const read = useCommand(useTRPC().drafts.fromDmn.mutationOptions(), {
    inlineError: true,
    onSuccess: onImport,
  });
  async function send(file: File) {
    setUnread(undefined);
    read.reset();
    if (file.size > LIMITS.dmnLength)
      throw new Error(`${file.name} is over ${LIMITS.dmnLength / 1e6} MB.`);
    read.mutate({ concept, dmn: await file.text(), decision: decision.trim() || undefined });
  }
  return (
    <Disclosure summary="Start from a DMN decision table">
      <div className="max-w-2xl space-y-3">
        <Input
          label="Name of the decision"
          hint="Only needed if the file has several."
          value={decision}
          onChange={(event) => setDecision(event.target.value)}
        />
        <FileInput
          accept=".dmn,.xml"
          label="A DMN file"
          hint="Its rows take the place of this draft, and of the rules in force. Its inputs must be named after your columns."
          disabled={read.isPending}
          onChoose={(file) => send(file).catch(setUnread)}
        />
        <ErrorNote error={unread ?? read.error} />
        {read.data && (
          <Notice
            title={`Read ${count(read.data.change.add.length, 'rule')} from “${read.data.decision}”`}
          >
            {read.data.notes.join(' ')} Nothing changes until the proposal is approved and released.
          </Notice>
        )}
      </div>
    </Disclosure>
  );
}
