import { useState } from 'react';
import { MentionField } from '@/components/notices/mention-field';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { RuleLine } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import type { AnswerReason } from '@/server/workspace/labelling/labels/instance';
import { toggleReason } from '@/server/workspace/labelling/reasons/pointing';
import { UNSURE } from './answers';
import { FactsOf } from './case-facts';
import type { ClassifyContext } from './frame';
import { useOutbox } from './use-outbox';

export type OwnAnswer = Outputs['labels']['mine']['items'][number];

interface AmendAnswerProps {
  subject: ClassifyContext;
  own: OwnAnswer;
  onClose: () => void;
}

export function AmendAnswer({ subject: { scope, choices }, own, onClose }: AmendAnswerProps) {
  const { outbox } = useOutbox();
  const [note, setNote] = useState(own.note ?? '');
  // Until the person points at something, the earlier reasons stand or fall with the earlier answer.
  const [pointed, setPointed] = useState<{ reasons: readonly AnswerReason[]; seen: number }>();
  const reasons =
    pointed?.seen === own.factsVersion
      ? pointed.reasons
      : own.reasons.map(({ column, wordIndex }) => ({ column, wordIndex }));
  const onPoint = (reason: AnswerReason) =>
    setPointed({ reasons: toggleReason(reasons, reason), seen: own.factsVersion });

  function send(answer: string | null) {
    const entry = { ...scope, instance: own.id, answer, seen: own.factsVersion };
    outbox.add({ ...entry, note: note.trim() || undefined });
    if (answer !== null && pointed) outbox.add({ ...entry, reasons });
    onClose();
  }
  const answers = [
    ...choices,
    ...(scope.inquiry === null ? [{ value: UNSURE, name: 'Unsure', tone: 'plain' as const }] : []),
  ];
  return (
    <Dialog
      wide
      title="Amend your answer"
      lead={<RuleLine rule={own.question} />}
      onClose={onClose}
    >
      {own.preview && <p className="text-muted">You may point at what decided it.</p>}
      <FactsOf
        scope={scope}
        instance={own.id}
        version={own.factsVersion}
        marks={{ reasons, onPoint }}
      />
      <MentionField
        label="Note"
        rows={2}
        maxLength={LIMITS.noteLength}
        value={note}
        isOnCase
        onChange={setNote}
      />
      <Actions>
        <Button tone="ghost" className="mr-auto" onClick={() => send(null)}>
          Take it back
        </Button>
        {answers.map(({ value, name, tone }) => (
          <Button key={value} tone={tone} onClick={() => send(value)}>
            {value === own.answer ? `Keep ${name}` : name}
          </Button>
        ))}
      </Actions>
    </Dialog>
  );
}
