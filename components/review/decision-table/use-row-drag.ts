/** Dragging a row by its handle. Pointer events serve a mouse, a pen and a finger alike. */
import { type PointerEvent, useState } from 'react';

/** Within so many pixels of the window's edge, a drag scrolls the page. */
const EDGE = 48;

interface Drag {
  readonly from: number;
  /** The place that the row would have. */
  readonly to: number;
}

export function useRowDrag(onMove: (from: number, to: number) => void) {
  const [drag, setDrag] = useState<Drag>();

  function follow({ currentTarget, clientY }: PointerEvent, from: number) {
    if (clientY < EDGE || clientY > innerHeight - EDGE) scrollBy(0, clientY < EDGE ? -16 : 16);
    const rows = [...currentTarget.closest('tbody')!.querySelectorAll('[data-place]')];
    const to = rows.filter((row, at) => {
      const { top, height } = row.getBoundingClientRect();
      return at !== from && top + height / 2 < clientY;
    }).length;
    if (to !== drag?.to) setDrag({ from, to });
  }
  return {
    drag,
    getHandleProps: (from: number) => ({
      onPointerDown(event: PointerEvent) {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ from, to: from });
      },
      onPointerMove: (event: PointerEvent) => drag && follow(event, from),
      onPointerUp() {
        if (drag && drag.to !== from) onMove(from, drag.to);
        setDrag(undefined);
      },
      onPointerCancel: () => setDrag(undefined),
    }),
  };
}
