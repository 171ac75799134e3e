import { Info } from 'lucide-react';
import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { MentionField } from '@/components/notices/mention-field';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { RuleView } from '@/components/ui/sentence';
import { LIMITS } from '@/server/limits';
import { CaseFacts } from './case-facts';
import type { CaseCard } from './desk';
import type { ReasonMarks } from './reason-marks';

interface CardProps {
  card: CaseCard;
  prompt: ReactNode;
  /** Given while the person says why they answered as they did. */
  marks?: ReasonMarks;
  children?: ReactNode;
}

/** The element after the card holds its controls, which stick to the bottom and may cover most of a phone. */
function isOutOfSight(card: HTMLElement): boolean {
  const { top, bottom } = card.getBoundingClientRect();
  const coveredFrom = card.nextElementSibling?.getBoundingClientRect().top ?? innerHeight;
  return top < 0 || (coveredFrom < bottom && coveredFrom - top < innerHeight / 2);
}

/** The case on the screen. Each new case is shown from its top, however far the last one was scrolled. */
export function ShownCard({ card, prompt, marks, children }: CardProps) {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (isOutOfSight(frame.current!)) frame.current!.scrollIntoView();
  }, [card.id]);
  return (
    <Card
      ref={frame}
      role="region"
      aria-label="Case"
      className={`min-h-56 scroll-mt-9 space-y-5 sm:p-6 ${marks ? 'border-accent' : ''}`}
    >
      <div aria-live="polite" className="space-y-1">
        <h2 className="text-xs font-medium text-muted">{prompt}</h2>
        <RuleView key={card.id} large rule={card.question} joiner="because" />
      </div>
      {card.refreshed && !marks && (
        <Notice tone="warn">
          This case has just been updated. Read it again before you answer.
        </Notice>
      )}
      <CaseFacts card={card} marks={marks} />
      {card.reason && !marks && (
        <p className="flex gap-1.5 text-xs text-muted">
          <Info aria-hidden className="mt-px size-3.5 shrink-0" />
          {card.reason}
        </p>
      )}
      {children}
    </Card>
  );
}

interface NoteFieldProps {
  note: string;
  autoFocus: boolean;
  onChange: (note: string) => void;
  onLeave: () => void;
}

export function NoteField({ note, autoFocus, onChange, onLeave }: NoteFieldProps) {
  return (
    <MentionField
      isOnCase
      autoFocus={autoFocus}
      rows={2}
      label="Note"
      hint="It is saved with your answer. Enter goes back to the keys."
      maxLength={LIMITS.noteLength}
      value={note}
      onChange={onChange}
      onBlur={onLeave}
      onKeyDown={(event) => {
        if (event.key !== 'Escape' && (event.key !== 'Enter' || event.shiftKey)) return;
        event.preventDefault();
        event.currentTarget.blur();
      }}
    />
  );
}
