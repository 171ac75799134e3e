/** Moves the focus among the cells of a table as a spreadsheet does. The whole table is one tab stop. */
import { type FocusEvent, type KeyboardEvent, useLayoutEffect, useRef } from 'react';

export interface CellPlace {
  readonly row: string;
  readonly column: string;
}

const CELL = '[data-column]';
const listCells = (within: Element) => [...within.querySelectorAll<HTMLTableCellElement>(CELL)];

export function readPlace(element: EventTarget): CellPlace | undefined {
  const { row, column } = (element as HTMLElement).dataset;
  return row === undefined || column === undefined ? undefined : { row, column };
}

/** The cell under or above another, where some cells span several columns. */
function findInLine(cell: HTMLTableCellElement, row: Element | undefined) {
  const start = (one: HTMLTableCellElement) =>
    listCells(one.parentElement!)
      .slice(0, one.cellIndex)
      .reduce((sum, { colSpan }) => sum + colSpan, 0);
  return row && listCells(row).findLast((other) => start(other) <= start(cell));
}

function findNext(cell: HTMLTableCellElement, { key, ctrlKey, metaKey }: KeyboardEvent) {
  const rows = [...cell.closest('tbody')!.children].filter((row) => row.querySelector(CELL));
  const at = rows.indexOf(cell.parentElement!);
  const own = listCells(cell.parentElement!);
  const isFar = ctrlKey || metaKey;
  const moves: Record<string, () => HTMLElement | undefined> = {
    ArrowLeft: () => own[cell.cellIndex - 1],
    ArrowRight: () => own[cell.cellIndex + 1],
    ArrowUp: () => findInLine(cell, rows[isFar ? 0 : at - 1]),
    ArrowDown: () => findInLine(cell, rows[isFar ? rows.length - 1 : at + 1]),
    PageUp: () => findInLine(cell, rows[Math.max(0, at - 10)]),
    PageDown: () => findInLine(cell, rows[Math.min(rows.length - 1, at + 10)]),
    Home: () => listCells(rows[isFar ? 0 : at]!)[0],
    End: () => listCells(rows[isFar ? rows.length - 1 : at]!).at(-1),
  };
  return key in moves ? (moves[key]!() ?? cell) : undefined;
}

export function useGrid() {
  const table = useRef<HTMLTableElement>(null);
  const current = useRef<CellPlace>(undefined);
  const isWanted = useRef(false);

  function findCurrent() {
    const cells = table.current ? listCells(table.current) : [];
    const inRow = cells.filter(({ dataset }) => dataset.row === current.current?.row);
    return (
      inRow.find(({ dataset }) => dataset.column === current.current?.column) ??
      inRow[1] ??
      cells[1]
    );
  }
  /** Only the current cell, and the links in it, can be reached by the Tab key. */
  function placeTabStop() {
    const active = findCurrent();
    for (const one of table.current?.querySelectorAll<HTMLElement>(
      `${CELL}, ${CELL} :is(a, button)`,
    ) ?? [])
      one.tabIndex = active?.contains(one) ? 0 : -1;
    return active;
  }
  useLayoutEffect(() => {
    const active = placeTabStop();
    if (isWanted.current) active?.focus();
    isWanted.current = false;
  });

  return {
    table,
    /** Gives a cell the focus once the table has been drawn again. */
    focusLater: (place = current.current) => {
      current.current = place;
      isWanted.current = true;
    },
    onFocus: ({ target }: FocusEvent) => {
      const cell = table.current?.contains(target) && target.closest(CELL);
      if (!cell) return;
      current.current = readPlace(cell);
      placeTabStop();
    },
    /** Says whether the key was one that moves. */
    moveFocus: (event: KeyboardEvent): boolean => {
      const next = findNext(event.target as HTMLTableCellElement, event);
      next?.focus();
      return next !== undefined;
    },
  };
}
