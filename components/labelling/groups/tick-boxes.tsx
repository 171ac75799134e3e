/** The part of the card that answers a group of yes-or-no concepts together. */
import clsx from 'clsx';
import { Check } from 'lucide-react';
import { useState } from 'react';
import { Button, Kbd } from '@/components/ui/button';
import { useKeys } from '@/components/ui/use-keys';
import { assignClassKeys } from '../labels/answer-keys';
import { type ShownConcept, UNSURE } from '../labels/answers';
import type { CaseCard } from '../labels/desk';
import type { Ticks } from '../labels/outbox';

type ShownGroup = NonNullable<ShownConcept['group']>;

/** A card's question is about one box, so the card of a group shows only the case's name. */
export function toGroupCard(card: CaseCard): CaseCard {
  const name = card.question.conclusion.filter(({ kind }) => kind === 'constant').slice(0, 1);
  return { ...card, question: { ...card.question, conclusion: name } };
}

interface TickBoxesProps {
  group: ShownGroup;
  /** The id of the case on the screen, if there is one. */
  shown: string | undefined;
  /** `words` say the answer for the Undo button. */
  onAnswer: (words: string, ticks: Ticks) => void;
}

export function TickBoxes({ group: { boxes }, shown, onAnswer }: TickBoxesProps) {
  // The ticks are kept for each case, so that Undo shows a case again as it was left.
  const [byCase, setByCase] = useState<Readonly<Record<string, readonly string[]>>>({});
  const ticked = byCase[shown ?? ''] ?? [];
  const keys = assignClassKeys(boxes);
  const names = boxes.filter(({ concept }) => ticked.includes(concept)).map(({ name }) => name);

  function toggle(concept: string) {
    if (shown === undefined) return;
    const next = ticked.includes(concept)
      ? ticked.filter((one) => one !== concept)
      : [...ticked, concept];
    setByCase({ ...byCase, [shown]: next });
  }
  function toggleByKey(concept: string) {
    // Enter would otherwise press the button that was clicked last, such as Skip.
    const focused = document.activeElement;
    if (focused instanceof HTMLElement && focused.matches('a, button, summary')) focused.blur();
    toggle(concept);
  }
  const confirm = () => onAnswer(names.join(', ') || 'None', { ticked, boxes: boxes.length });
  const doubt = () => onAnswer(UNSURE, { ticked: null, boxes: boxes.length });
  useKeys({
    ...Object.fromEntries(
      boxes.map(({ concept }, at) => [keys[at] ?? '', () => toggleByKey(concept)]),
    ),
    enter: shown === undefined ? undefined : confirm,
    u: doubt,
  });

  if (shown === undefined) return null;
  return (
    <div className="space-y-2">
      <div
        role="group"
        aria-label="Tick boxes"
        className="flex max-h-[35dvh] flex-wrap gap-2 overflow-y-auto p-px"
      >
        {boxes.map(({ concept, name }, at) => (
          <label
            key={concept}
            className={clsx(
              'flex min-h-11 max-w-full grow cursor-pointer items-center gap-2.5 rounded-md border px-3 font-medium',
              ticked.includes(concept)
                ? 'border-accent bg-accent-soft text-accent'
                : 'border-line-strong bg-surface shadow-card hover:bg-sunken',
            )}
          >
            <input
              type="checkbox"
              className="size-4 shrink-0 accent-accent"
              aria-keyshortcuts={keys[at]?.toUpperCase()}
              checked={ticked.includes(concept)}
              onChange={() => toggle(concept)}
            />
            <span className="min-w-0 flex-1 wrap-anywhere">{name}</span>
            {keys[at] && (
              <span aria-hidden className="max-sm:hidden">
                <Kbd>{keys[at].toUpperCase()}</Kbd>
              </span>
            )}
          </label>
        ))}
      </div>
      <div className="flex gap-2">
        <Button
          size="large"
          tone="primary"
          icon={Check}
          shortcut="Enter"
          className="grow"
          onClick={confirm}
        >
          {names.length === 0 ? 'None of these' : `Save ${names.length} of ${boxes.length}`}
        </Button>
        <Button size="large" shortcut="U" className="text-muted" onClick={doubt}>
          Unsure
        </Button>
      </div>
    </div>
  );
}
