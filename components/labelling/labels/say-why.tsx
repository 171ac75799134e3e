import { ArrowRight, Undo2 } from 'lucide-react';
import { useMemo } from 'react';
import { Button } from '@/components/ui/button';
import { Choice } from '@/components/ui/field';
import { useKeys } from '@/components/ui/use-keys';
import { ShownCard } from './case-card';
import type { Desk, GivenAnswer } from './desk';
import { assignReasonKeys } from './reason-keys';
import { useTapGuard } from './use-tap-guard';

interface SayWhyProps {
  desk: Desk;
  given: GivenAnswer;
  /** The answer, as its button spells it. */
  answerName: string;
  asksWhy: boolean;
  onAsksWhy: (wanted: boolean) => void;
}

/** The case that was just answered, with a key for each column and word. Each press is saved at once. */
export function SayWhy({ desk, given, answerName, asksWhy, onAsksWhy }: SayWhyProps) {
  const { card, reasons } = given;
  const keys = useMemo(() => assignReasonKeys(card), [card]);
  const proceed = () => desk.proceed();
  const guard = useTapGuard(card.id);
  useKeys({
    ...Object.fromEntries(keys.map(({ key, reason }) => [key, () => desk.point(reason)])),
    ...{ enter: proceed, escape: proceed, w: proceed, z: () => desk.undo() },
  });
  const hasText = keys.some(({ reason }) => reason.wordIndex !== undefined);
  return (
    <div role="group" aria-label="Say why" className="space-y-3" {...guard}>
      <ShownCard
        card={card}
        prompt={
          <span className="text-sm text-ink">
            You answered <strong className="wrap-anywhere">{answerName}</strong>. Point at the{' '}
            {hasText ? 'words or columns' : 'columns'} that decided it.
          </span>
        }
        marks={{ reasons, keys, onPoint: (reason) => desk.point(reason) }}
      />
      <div className="sticky bottom-0 space-y-2 bg-page py-2">
        <Button
          size="large"
          tone="primary"
          icon={ArrowRight}
          shortcut="Enter"
          className="w-full -outline-offset-2"
          onClick={proceed}
        >
          Next case
        </Button>
        <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-1">
          <Choice
            label="Ask me why after every answer"
            className="py-2"
            checked={asksWhy}
            onChange={({ target }) => onAsksWhy(target.checked)}
          />
          <Button tone="ghost" icon={Undo2} shortcut="Z" onClick={() => desk.undo()}>
            Undo
          </Button>
        </div>
      </div>
    </div>
  );
}
