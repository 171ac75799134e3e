/** The parts of a card that show reasons, and that can be pointed at. */
import clsx from 'clsx';
import { Fragment, type ReactNode } from 'react';
import { Kbd } from '@/components/ui/button';
import type { AnswerReason } from '@/server/workspace/labelling/labels/instance';
import {
  isSameReason,
  locateWords,
  type WordedReason,
} from '@/server/workspace/labelling/reasons/pointing';
import type { KeyedReason } from './reason-keys';

export interface ReasonMarks {
  readonly reasons: readonly AnswerReason[];
  /** If it is given, each column and word is a button that adds or removes its reason. */
  readonly onPoint?: (reason: AnswerReason) => void;
  readonly keys?: readonly KeyedReason[];
}

export const MARKED = 'bg-accent-soft text-accent ring-1 ring-accent';

export const isMarked = (marks: ReasonMarks | undefined, reason: AnswerReason): boolean =>
  marks?.reasons.some((one) => isSameReason(one, reason)) ?? false;

interface PointerProps {
  marks: ReasonMarks;
  reason: AnswerReason;
  className?: string;
  keyClassName?: string;
  children: ReactNode;
}

function Pointer({ marks, reason, className, keyClassName, children }: PointerProps) {
  const key = marks.keys?.find((one) => isSameReason(one.reason, reason))?.key.toUpperCase();
  return (
    <button
      type="button"
      aria-pressed={isMarked(marks, reason)}
      aria-keyshortcuts={key}
      className={className}
      // A click leaves the focus where it is, so that Enter still goes on to the next case.
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => marks.onPoint?.(reason)}
    >
      {children}
      {key && (
        <span aria-hidden className={clsx('flex text-muted max-sm:hidden', keyClassName)}>
          <Kbd>{key}</Kbd>
        </span>
      )}
    </button>
  );
}

interface ColumnHeaderProps {
  marks?: ReasonMarks;
  column: string;
  /** Makes the whole of the nearest positioned ancestor the button's target. */
  fillsCell?: boolean;
  children: string;
}

export function ColumnHeader({ marks, column, fillsCell, children }: ColumnHeaderProps) {
  if (!marks?.onPoint) return isMarked(marks, { column }) ? <Mark>{children}</Mark> : children;
  return (
    <Pointer
      marks={marks}
      reason={{ column }}
      className={clsx(
        'flex min-h-6 max-w-full items-center gap-1.5 text-left wrap-anywhere aria-pressed:text-accent',
        fillsCell && 'after:absolute after:inset-0',
      )}
    >
      {children}
    </Pointer>
  );
}

const Mark = ({ children }: { children: string }) => (
  <mark className="rounded-sm bg-accent-soft font-semibold text-accent">{children}</mark>
);

/** A text with its pointed words marked. Everything between the words stays as it was written. */
export function MarkedText({
  marks,
  column,
  text,
}: {
  marks: ReasonMarks;
  column: string;
  text: string;
}) {
  const spans = locateWords(text);
  const words = spans.map(({ start, end }, wordIndex) => {
    const after = spans[wordIndex - 1]?.end ?? 0;
    // One character can stand for several words. It is shown once, as the first of them.
    if (start < after) return null;
    const [word, reason] = [text.slice(start, end), { column, wordIndex }];
    const isPointed = isMarked(marks, reason);
    return (
      <Fragment key={wordIndex}>
        {text.slice(after, start)}
        {marks.onPoint ? (
          <Pointer
            {...{ marks, reason }}
            className={clsx(
              'relative max-w-full min-w-6 rounded px-1 leading-8',
              isPointed ? MARKED : 'bg-sunken hover:bg-accent-soft',
            )}
            keyClassName="absolute -top-5 left-1/2 -translate-x-1/2"
          >
            {word}
          </Pointer>
        ) : isPointed ? (
          <Mark>{word}</Mark>
        ) : (
          word
        )}
      </Fragment>
    );
  });
  return (
    <span
      className={clsx(marks.onPoint && 'block leading-10', marks.keys && 'sm:pt-2 sm:leading-15')}
    >
      {words}
      {text.slice(spans.at(-1)?.end ?? 0)}
    </span>
  );
}

/** An answer's reasons on one line, as in: Because of Amount, “refund”. */
export function ReasonList({ reasons }: { reasons: readonly WordedReason[] }) {
  if (reasons.length === 0) return null;
  return (
    <p className="text-xs text-muted">
      Because of{' '}
      {reasons.map(({ header, word }, at) => (
        <Fragment key={at}>
          {at > 0 && ', '}
          <span className="font-medium text-ink">{word === undefined ? header : `“${word}”`}</span>
        </Fragment>
      ))}
    </p>
  );
}
