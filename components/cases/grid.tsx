/**
 * The table itself. Only the rows in sight are on the page, so the focus stays on the grid, which
 * names its active cell (the ARIA grid pattern with `aria-activedescendant`).
 */
import { useVirtualizer } from '@tanstack/react-virtual';
import clsx from 'clsx';
import { useRouter } from 'next/navigation';
import { type KeyboardEvent, useEffect, useId, useRef, useState } from 'react';
import { toast } from 'sonner';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { ErrorNote, explain } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { addressCase, writeCaseQuery } from '@/server/workspace/cases/address';
import { CellContent, measureColumn } from './cell';
import { ColumnHeader } from './column-header';
import type { Distributions, ShownColumn, ShownRow, TableView } from './types';
import { useRows } from './use-rows';
import type { RowSelection } from './use-selection';

const ROW_HEIGHT = 36;
const HEADER_HEIGHT = 68;
const TICK_WIDTH = 40;
const HEADER = -1;

const CELL = 'flex shrink-0 items-center gap-1.5 overflow-hidden bg-inherit px-3';
const ACTIVE = '-outline-offset-2 outline-accent group-focus:outline-2';
const TICK = 'size-4 accent-accent';

/** The row and the column that a key moves to. They may lie beyond the table's edge. */
function findTarget(
  key: string,
  isControl: boolean,
  { row, column }: { row: number; column: number },
  page: number,
) {
  const targets: Record<string, [number, number]> = {
    ArrowDown: [isControl ? Infinity : row + 1, column],
    ArrowUp: [isControl ? 0 : row - 1, column],
    ArrowRight: [row, column + 1],
    ArrowLeft: [row, column - 1],
    PageDown: [row + page, column],
    PageUp: [Math.max(0, row - page), column],
    Home: [isControl ? 0 : row, 0],
    End: [isControl ? Infinity : row, Infinity],
  };
  return targets[key];
}

interface GridProps {
  view: TableView;
  total: number;
  firstRows: readonly ShownRow[];
  isStale: boolean;
  distributions?: Distributions;
  selection: RowSelection;
  onColumn: (column: ShownColumn) => void;
}

export function Grid(props: GridProps) {
  const { view, total, firstRows, distributions, selection, onColumn } = props;
  const { shown, query } = view;
  const [router, { path }, id] = [useRouter(), useWorkspace(), useId()];
  const element = useRef<HTMLDivElement>(null);
  const [active, setActive] = useState({ row: 0, column: 0 });
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised
  const virtual = useVirtualizer({
    count: total,
    getScrollElement: () => element.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
    paddingStart: HEADER_HEIGHT,
    scrollPaddingStart: HEADER_HEIGHT,
  });
  const items = virtual.getVirtualItems();
  const input = { ...query, columns: shown.map((column) => column.id) };
  const { findRow, loadIds, failed } = useRows(
    input,
    items[0]?.index ?? 0,
    items.at(-1)?.index ?? 0,
  );
  const widths = shown.map((column) => measureColumn(column, firstRows));
  const width = widths.reduce((sum, one) => sum + one, TICK_WIDTH);

  const order = writeCaseQuery({ ...query, columns: undefined });
  useEffect(() => {
    element.current?.scrollTo({ top: 0 });
    setActive((was) => ({ ...was, row: Math.min(was.row, 0) }));
  }, [order]);

  const nameCell = (row: number, column: number) => `${id}-${row}-${column}`;
  function moveTo(row: number, column: number) {
    const next = {
      row: Math.max(HEADER, Math.min(row, total - 1)),
      column: Math.max(0, Math.min(column, shown.length - 1)),
    };
    setActive(next);
    if (next.row !== HEADER) virtual.scrollToIndex(next.row);
    const grid = element.current!;
    const left = widths.slice(0, next.column).reduce((sum, one) => sum + one, 0);
    const right = TICK_WIDTH + left + widths[next.column]! - grid.clientWidth;
    grid.scrollLeft = Math.min(Math.max(grid.scrollLeft, right), Math.max(0, left - widths[0]!));
    return next;
  }

  function selectRange(from: number, to: number, isSelected: boolean) {
    const [first, last] = [Math.max(0, Math.min(from, to)), Math.max(from, to)];
    if (last - first >= LIMITS.casesAtOnce)
      return void toast.error(
        'That is too many rows to tick. Filter them, and select all that match.',
      );
    loadIds(first, last).then(
      (ids) => selection.set(ids, isSelected),
      (error: Error) => toast.error(explain(error)),
    );
  }

  const toggleAll = selection.isEverything ? selection.clear : selection.selectAll;
  function handleKey(event: KeyboardEvent) {
    const { key, shiftKey } = event;
    const isControl = event.ctrlKey || event.metaKey;
    const { row, column } = active;
    const page = Math.floor((element.current!.clientHeight - HEADER_HEIGHT) / ROW_HEIGHT);
    const target = findTarget(key, isControl, active, page);
    const current = findRow(row);
    if (event.altKey) return;
    if (target) {
      const next = moveTo(...target);
      if (shiftKey && !isControl && next.row !== row) selectRange(row, next.row, true);
    } else if (isControl && key === 'a') toggleAll();
    else if (key === 'Escape') selection.clear();
    else if (row === HEADER && (key === 'Enter' || key === ' ')) onColumn(shown[column]!);
    else if (key === ' ' && current) selection.set([current.id], !selection.has(current.id));
    else if (key === 'Enter' && current) router.push(path(addressCase(query.concept, current.id)));
    else return;
    event.preventDefault();
  }

  const place = (row: number, at: number) => ({
    id: nameCell(row, at),
    style: { width: widths[at], left: at === 0 ? TICK_WIDTH : undefined },
    className: clsx(
      CELL,
      at === 0 && 'z-1 border-r sm:sticky',
      row !== HEADER && shown[at]!.type === 'number' && 'justify-end',
      active.row === row && active.column === at && ACTIVE,
    ),
  });
  const tickPlace = {
    style: { width: TICK_WIDTH },
    className: clsx(CELL, 'sticky left-0 z-2'),
  };
  const isInSight = active.row === HEADER || items.some(({ index }) => index === active.row);

  return (
    <>
      <ErrorNote
        error={failed?.error}
        action={<Button onClick={() => void failed?.refetch()}>Try again</Button>}
      />
      <div
        ref={element}
        role="grid"
        tabIndex={0}
        aria-label="Cases"
        aria-describedby={`${id}-keys`}
        aria-multiselectable
        aria-busy={props.isStale}
        aria-rowcount={total + 1}
        aria-activedescendant={
          isInSight && shown[active.column] ? nameCell(active.row, active.column) : undefined
        }
        onKeyDown={handleKey}
        onFocus={(event) => event.currentTarget.focus({ preventScroll: true })}
        className="group isolate max-h-[max(24rem,100dvh-19rem)] overflow-auto rounded-lg border bg-surface tabular-nums shadow-card outline-offset-0"
      >
        <div
          role="rowgroup"
          className="relative min-w-full"
          style={{ width, height: Math.max(virtual.getTotalSize(), HEADER_HEIGHT) }}
        >
          <div
            role="row"
            aria-rowindex={1}
            className="sticky top-0 z-10 flex border-b bg-sunken"
            style={{ height: HEADER_HEIGHT }}
          >
            <div role="columnheader" {...tickPlace}>
              <span className="sr-only">Selected</span>
              <input
                type="checkbox"
                tabIndex={-1}
                aria-label="Select all that match"
                className={TICK}
                checked={selection.isEverything}
                onChange={toggleAll}
              />
            </div>
            {shown.map((column, at) => (
              <ColumnHeader
                key={column.id}
                {...{ column, distributions, sortedBy: query.sort }}
                {...place(HEADER, at)}
                onOpen={() => {
                  setActive({ row: HEADER, column: at });
                  onColumn(column);
                }}
              />
            ))}
          </div>
          {items.map(({ index, start }) => {
            const row = findRow(index);
            const isSelected = row !== undefined && selection.has(row.id);
            return (
              <div
                key={index}
                role="row"
                aria-rowindex={index + 2}
                aria-selected={isSelected}
                className={clsx(
                  'absolute flex w-full border-b',
                  isSelected ? 'bg-accent-soft' : 'bg-surface hover:bg-page',
                )}
                style={{ top: start, height: ROW_HEIGHT }}
              >
                <div role="gridcell" {...tickPlace}>
                  {row && (
                    <input
                      type="checkbox"
                      tabIndex={-1}
                      aria-label={`Select ${row.name}`}
                      className={TICK}
                      checked={isSelected}
                      onChange={({ nativeEvent }) => {
                        if ((nativeEvent as MouseEvent).shiftKey)
                          selectRange(active.row, index, !isSelected);
                        else selection.set([row.id], !isSelected);
                        setActive({ row: index, column: 0 });
                      }}
                    />
                  )}
                </div>
                {shown.map((column, at) => (
                  <div
                    key={column.id}
                    role="gridcell"
                    {...place(index, at)}
                    onClick={() => setActive({ row: index, column: at })}
                  >
                    {row ? (
                      <CellContent concept={query.concept} column={column} row={row} />
                    ) : (
                      <span className="h-2.5 w-2/3 rounded bg-sunken" />
                    )}
                  </div>
                ))}
              </div>
            );
          })}
        </div>
      </div>
      <p id={`${id}-keys`} className="text-xs text-muted max-sm:sr-only">
        The arrow keys move, Space selects, and Enter opens a case. Open a column’s heading to sort
        by it, filter by it or see its distribution.
      </p>
    </>
  );
}
