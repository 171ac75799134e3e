/** Makes the decision table editable: what a click, a key and a drag do in each cell. */
import clsx from 'clsx';
import { GripVertical } from 'lucide-react';
import { type ClipboardEvent, type KeyboardEvent, useState } from 'react';
import { toast } from 'sonner';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { explain } from '@/components/ui/notice';
import { CellEditor } from './cell-editor';
import type { ShownRow } from './compare-rows';
import { NotesEditor, OutcomeEditor } from './row-editors';
import type { TableEditing } from './table-row';
import { type ComparedTables, type DraftRow, OWN_COLUMN, type TableColumn } from './types';
import type { DraftRows, RowRule } from './use-draft-rows';
import { type CellPlace, readPlace, useGrid } from './use-grid';
import { useRowDrag } from './use-row-drag';

export interface TriedRule {
  readonly key: string;
  readonly rule: RowRule;
}

interface EditingOptions {
  concept: string;
  tables: ComparedTables;
  draft: DraftRows;
  /** The names of the columns of conditions that are shown. */
  shownColumns: readonly string[];
  isLocked: (row: DraftRow) => boolean;
  /** Told of each column that is edited, and of any formulas that the edit brought in. */
  onColumns: (name: string, formulas: readonly TableColumn[]) => void;
  onTry: (tried: TriedRule | undefined) => void;
  onOpenRow: (key: string) => void;
  onPastePolicy: (text: string) => void;
}

const report = (error: Error) => void toast.error(explain(error));

export function useTableEditing(options: EditingOptions) {
  const { concept, tables, draft, shownColumns, isLocked } = options;
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const { table, focusLater, onFocus, moveFocus } = useGrid();
  const [open, setOpen] = useState<CellPlace & { typed?: string }>();
  const [announcement, announce] = useState('');
  const findRow = (key: string) => draft.rows.find((one) => one.key === key);
  const findColumn = (name: string) => tables.columns.find((one) => one.name === name);

  function move(from: number, to: number) {
    if (to < 0 || to >= draft.rows.length) return;
    draft.move(from, to);
    announce(`Row ${from + 1} is now row ${to + 1}.`);
    focusLater();
  }
  const { drag, getHandleProps } = useRowDrag(move);

  function mayEdit(row: DraftRow): boolean {
    if (isLocked(row))
      toast(`Rule ${row.id} is locked. A reviewer can unlock it from its row’s menu.`);
    return !isLocked(row);
  }
  const saveCell = (key: string, column: string, text: string) =>
    draft.editRule(key, async ({ clause, saysNo }) => {
      const cell = { clause, saysNo, column, formula: findColumn(column)?.formula, text };
      const { row, columns } = await client.decisionTable.withCell.query({
        ...scope,
        concept,
        ...cell,
      });
      options.onColumns(column, columns);
      return row;
    });
  const saveOutcome = (key: string, outcome: string) =>
    draft.editRule(key, ({ clause }) =>
      client.decisionTable.withOutcome.query({ ...scope, concept, clause, outcome }),
    );

  const hasEditor = (column: string) =>
    column === OWN_COLUMN.name || column === OWN_COLUMN.outcome || shownColumns.includes(column);

  function openEditor(place: CellPlace, typed?: string) {
    const row = findRow(place.row);
    if (row && place.column === OWN_COLUMN.sentences) return options.onOpenRow(row.key);
    if (row && hasEditor(place.column) && mayEdit(row)) setOpen({ ...place, typed });
  }

  /** Says whether the key meant anything. */
  function press(event: KeyboardEvent, place: CellPlace): boolean {
    const { key, altKey, shiftKey } = event;
    const hasControl = (event.ctrlKey || event.metaKey) && !altKey;
    const row = findRow(place.row);
    if (hasControl && ['z', 'y'].includes(key.toLowerCase())) {
      if (shiftKey || key === 'y') draft.redo();
      else draft.undo();
      focusLater();
    } else if (row && altKey && (key === 'ArrowUp' || key === 'ArrowDown')) {
      const at = draft.rows.indexOf(row);
      move(at, at + (key === 'ArrowUp' ? -1 : 1));
    } else if (key === 'Enter' || key === 'F2') {
      const control = (event.target as HTMLElement).querySelector<HTMLElement>('a, button');
      if (row && (hasEditor(place.column) || place.column === OWN_COLUMN.sentences))
        openEditor(place);
      else control?.focus();
    } else if (
      row &&
      ['Delete', 'Backspace'].includes(key) &&
      shownColumns.includes(place.column)
    ) {
      if (mayEdit(row)) saveCell(row.key, place.column, '').catch(report);
    } else if ([...key].length === 1 && !hasControl && hasEditor(place.column)) {
      openEditor(place, key === ' ' ? undefined : key);
    } else return !altKey && moveFocus(event);
    return true;
  }

  function renderEditor(row: DraftRow, column: string) {
    const onClose = (keepsFocus: boolean) => {
      setOpen((now) => (now === open ? undefined : now));
      if (keepsFocus) focusLater({ row: row.key, column });
    };
    const shared = { row, typed: open?.typed, onClose };
    if (column === OWN_COLUMN.name)
      return (
        <NotesEditor
          {...shared}
          onSave={(notes) => draft.changeRow(row.key, (now) => ({ ...now, ...notes }))}
        />
      );
    if (column === OWN_COLUMN.outcome)
      return (
        <OutcomeEditor
          {...shared}
          outcomes={tables.outcomes}
          onSave={(outcome) => void saveOutcome(row.key, outcome).catch(report)}
        />
      );
    const mayOverlap = (one: DraftRow) =>
      !tables.ordered && one.outcome === 'yes' && row.outcome === 'yes';
    const earlier = draft.rows.slice(0, draft.rows.indexOf(row)).filter((one) => !mayOverlap(one));
    return (
      <CellEditor
        {...shared}
        concept={concept}
        name={column}
        column={findColumn(column)}
        earlier={earlier.map(({ clause }) => clause)}
        onTry={(rule) => options.onTry(rule && { key: row.key, rule })}
        onSave={(text) => saveCell(row.key, column, text)}
      />
    );
  }

  /** The clipboard's events go to the page, not to a cell, so the cell is found by the focus. */
  function findFocusedCell({ currentTarget }: ClipboardEvent) {
    const focused = document.activeElement;
    const place = focused && currentTarget.contains(focused) ? readPlace(focused) : undefined;
    const row = place && findRow(place.row);
    return place && { row, column: shownColumns.includes(place.column) ? place.column : undefined };
  }

  const editing: TableEditing = {
    tableProps: {
      ref: table,
      role: 'grid',
      onFocus,
      onKeyDown(event) {
        const place = readPlace(event.target);
        if (place && press(event, place)) event.preventDefault();
        // Enter goes from a cell to the link or button in it, and Escape goes back.
        const target = event.target as HTMLElement;
        if (event.key === 'Escape' && event.currentTarget.contains(target))
          target.closest<HTMLElement>('[data-column]')?.focus();
      },
      onCopy(event) {
        const { row, column } = findFocusedCell(event) ?? {};
        if (!row || !column) return;
        event.clipboardData.setData(
          'text/plain',
          row.cells?.find((one) => one.column === column)?.text ?? '',
        );
        event.preventDefault();
      },
      onPaste(event) {
        const cell = findFocusedCell(event);
        const text = event.clipboardData.getData('text/plain').trimEnd();
        if (!cell || text === '') return;
        event.preventDefault();
        if (/[\t\n]/.test(text) || !cell.row || !cell.column) options.onPastePolicy(text);
        else if (mayEdit(cell.row)) saveCell(cell.row.key, cell.column, text).catch(report);
      },
    },
    getRowProps: ({ at }: ShownRow) => ({
      ...{ 'data-place': at },
      className: clsx(
        drag && at === drag.from && 'opacity-50',
        drag &&
          at === drag.to &&
          drag.to < drag.from &&
          '*:shadow-[inset_0_2px_var(--color-accent)]!',
        drag &&
          at === drag.to &&
          drag.to > drag.from &&
          '*:shadow-[inset_0_-2px_var(--color-accent)]!',
      ),
    }),
    getCellProps({ key, at }, column) {
      const row = findRow(key);
      const isEditable = row && !isLocked(row) && hasEditor(column);
      const isHandle = row && column === OWN_COLUMN.row;
      return {
        ...{ 'data-row': key, 'data-column': column },
        ...(isHandle && {
          ...getHandleProps(at!),
          title: 'Drag to move, or press Alt and an arrow key',
        }),
        tabIndex: -1,
        className: clsx(
          '-outline-offset-2 focus:outline-2 focus:outline-accent max-lg:not-first:relative',
          isEditable && 'cursor-cell hover:bg-accent-soft',
          isHandle && 'cursor-grab touch-none pr-6 select-none',
        ),
        onClick({ currentTarget, target }) {
          // A click in the cell's editor also arrives here, through React.
          const isOwn =
            currentTarget.contains(target as Node) && !(target as Element).closest('a, button');
          if (isOwn) openEditor({ row: key, column });
        },
        children: isHandle ? (
          <GripVertical aria-hidden className="absolute top-2.5 right-1 size-4" />
        ) : (
          row && open?.row === key && open.column === column && renderEditor(row, column)
        ),
      };
    },
  };
  return { editing, announcement, announce, move, focusLater };
}
