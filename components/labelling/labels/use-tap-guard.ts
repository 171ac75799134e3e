import { type MouseEvent, useEffect, useState } from 'react';

/** Longer than the gap in a double tap, and shorter than anyone needs to read a case. */
const UNREAD_MS = 350;

/**
 * Gives the props for an element whose buttons act on what is `shown`. For a moment after that
 * changes they ignore taps and clicks, so that the second tap of two never answers an unseen case.
 * Keys are not held up.
 */
export function useTapGuard(shown: string | undefined) {
  const [settled, setSettled] = useState<{ shown?: string }>();
  if (settled && settled.shown !== shown) setSettled(undefined);
  useEffect(() => {
    const timer = window.setTimeout(() => setSettled({ shown }), UNREAD_MS);
    return () => clearTimeout(timer);
  }, [shown]);
  return {
    'aria-disabled': !settled || undefined,
    onClickCapture(event: MouseEvent) {
      // A button that is pressed by a key reports no clicks.
      if (!settled && event.detail > 0) event.stopPropagation();
    },
  };
}
