import { ClipboardPaste, Columns3, Plus, Redo2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { LockedBadge } from '@/components/review/releases/rule-lock';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { OTHER_CONDITIONS } from '@/server/workspace/review/decision-table/other-column';
import { AddColumn } from './add-column';
import { compareRows, type ShownRow } from './compare-rows';
import { appendRows, dropClosingNo, replaceRows } from './place-rows';
import { PolicyDialog, type ReadPolicy } from './policy-dialog';
import { RestoreButton, RowActions } from './row-actions';
import { DecisionTable, listShownColumns } from './table';
import { type ComparedTables, type DraftRow, OWN_COLUMN } from './types';
import type { TableColumn, TableFigures } from './types';
import { addKey, type DraftRows } from './use-draft-rows';
import { useStored } from './use-stored';
import { type TriedRule, useTableEditing } from './use-table-editing';

/** A table that tests nothing yet starts with so many of the spreadsheet's columns. */
const FIRST_COLUMNS = 4;

interface TableEditorProps {
  concept: string;
  tables: ComparedTables;
  draft: DraftRows;
  /** The numbers of the rules that are locked now. */
  locked: readonly number[];
  figures: TableFigures | null | undefined;
  isStale: boolean;
  sampled: number | null | undefined;
  startsWithPolicy: boolean;
  onTry: (tried: TriedRule | undefined) => void;
  onOpenRow: (key: string) => void;
}

export function TableEditor(props: TableEditorProps) {
  const { concept, draft, locked, figures, isStale, sampled, onTry, onOpenRow } = props;
  const [formulas, setFormulas] = useState<readonly TableColumn[]>([]);
  const known = new Map([...props.tables.columns, ...formulas].map((one) => [one.name, one]));
  const tables = { ...props.tables, columns: [...known.values()] };
  const hasColumns = tables.columns.length > 0;
  const [dialog, setDialog] = useState<'column' | 'policy' | undefined>(
    props.startsWithPolicy && hasColumns ? 'policy' : undefined,
  );
  const [policy, setPolicy] = useStored<{ text: string; leftOut?: number }>(`policy ${concept}`);
  const [alsoShown, setAlsoShown] = useState<readonly string[]>([]);
  const rows = compareRows(tables.before, draft.rows);
  const tested = listShownColumns(tables, rows, alsoShown);
  const shownColumns = tested.length > 0 ? tested : [...known.keys()].slice(0, FIRST_COLUMNS);
  const isLocked = ({ id }: DraftRow) => id !== null && locked.includes(id);

  function keepColumns(name: string, more: readonly TableColumn[] = []) {
    setAlsoShown((names) => [...new Set([...names, ...shownColumns, name])]);
    setFormulas((columns) => [...columns, ...more]);
  }
  const { editing, announcement, announce, move, focusLater } = useTableEditing({
    ...{ concept, tables, draft, shownColumns, isLocked, onTry, onOpenRow },
    onColumns: keepColumns,
    onPastePolicy(text) {
      setPolicy({ text });
      if (hasColumns) setDialog('policy');
    },
  });

  function addRow(
    place: (rows: readonly DraftRow[], row: DraftRow) => DraftRow[],
    from = tables.blank,
  ) {
    const row = addKey({ ...from, id: null, was: null, whole: null });
    draft.change((all) => place(all, row));
    if (row.cells) focusLater({ row: row.key, column: shownColumns[0]! });
    else onOpenRow(row.key);
  }
  const addLast = () => addRow((all, row) => appendRows(all, [row]));

  function takePolicy({ lines, columns }: ReadPolicy, replaces: boolean) {
    const written = dropClosingNo(lines.flatMap(({ row }) => row ?? []));
    draft.change((all) =>
      replaces ? replaceRows(all, written, isLocked) : appendRows(all, written.map(addKey)),
    );
    setFormulas([...formulas, ...columns]);
    const leftOut = lines.filter(({ problem }) => problem).length;
    setPolicy(leftOut > 0 ? { text: policy!.text, leftOut } : undefined);
    setDialog(undefined);
  }

  function removeRow(at: number) {
    draft.change((all) => all.toSpliced(at, 1));
    announce(`Row ${at + 1} is removed.`);
    const neighbour = draft.rows[at + 1] ?? draft.rows[at - 1];
    focusLater({ row: neighbour?.key ?? '', column: OWN_COLUMN.actions });
  }
  function renderActions(shown: ShownRow) {
    const { key, at, row } = shown;
    if (at === undefined) {
      const place = rows.slice(0, rows.indexOf(shown)).filter((one) => one.at !== undefined).length;
      const restore = () => draft.change((all) => all.toSpliced(place, 0, addKey(row)));
      return <RestoreButton row={row} onClick={restore} />;
    }
    return (
      <RowActions
        row={draft.rows[at]!}
        at={at}
        isLast={at === draft.rows.length - 1}
        isLocked={isLocked(draft.rows[at]!)}
        onOpen={() => onOpenRow(key)}
        onInsert={(place, copied) => addRow((all, one) => all.toSpliced(place, 0, one), copied)}
        onMove={(to) => move(at, to)}
        onRemove={() => removeRow(at)}
      />
    );
  }

  const openPolicy = (tone: 'primary' | 'plain', size?: 'small') =>
    hasColumns && (
      <Button tone={tone} size={size} icon={ClipboardPaste} onClick={() => setDialog('policy')}>
        Type or paste a policy
      </Button>
    );
  const history = (
    <>
      <Button
        repeats
        size="small"
        icon={Undo2}
        disabled={!draft.canUndo}
        onClick={() => draft.undo()}
      >
        Undo
      </Button>
      <Button
        repeats
        size="small"
        icon={Redo2}
        disabled={!draft.canRedo}
        onClick={() => draft.redo()}
      >
        Redo
      </Button>
      {rows.length > 0 && openPolicy('plain', 'small')}
    </>
  );
  return (
    <Section
      title="The rules"
      lead="The first row that fits a case decides it. Click a cell to change it."
      actions={history}
    >
      {policy?.leftOut && (
        <Notice
          tone="warn"
          title={`${count(policy.leftOut, 'line')} of the policy did not become ${policy.leftOut === 1 ? 'a rule' : 'rules'}`}
          action={
            <span className="flex gap-2">
              <Button size="small" onClick={() => setDialog('policy')}>
                See why
              </Button>
              <Button size="small" tone="ghost" onClick={() => setPolicy(undefined)}>
                Dismiss
              </Button>
            </span>
          }
        />
      )}
      {rows.length === 0 ? (
        <Empty
          title="The table has no rules yet"
          action={
            <>
              {openPolicy('primary')}
              <Button icon={Plus} onClick={addLast}>
                Add a rule
              </Button>
            </>
          }
        >
          {hasColumns
            ? 'Bring the policy that your team has written, or fill in a row at a time.'
            : 'A new rule fits every case. You then narrow it by picking its conditions.'}
        </Empty>
      ) : (
        <DecisionTable
          label="Rules being edited"
          {...{ rows, figures, isStale, sampled, editing, renderActions }}
          shape={tables}
          alsoShown={shownColumns}
          renderMarks={({ at, row }) => (
            <>
              {at !== undefined && isLocked(draft.rows[at]!) && <LockedBadge />}
              {at !== undefined && !row.name && row.id === null && (
                <span className="italic">Add a name</span>
              )}
            </>
          )}
          footer={
            <>
              <Button size="small" icon={Plus} onClick={addLast}>
                Add a rule
              </Button>
              {hasColumns && (
                <Button size="small" icon={Columns3} onClick={() => setDialog('column')}>
                  Add a column
                </Button>
              )}
              <span className="text-xs text-muted max-md:hidden">
                The arrow keys move. Enter edits, Delete empties, and Alt with an arrow moves the
                row.
              </span>
            </>
          }
        />
      )}
      <p role="status" className="sr-only">
        {announcement}
      </p>
      {dialog === 'column' && (
        <AddColumn
          concept={concept}
          unused={[...known.keys(), OTHER_CONDITIONS].filter(
            (name) => !shownColumns.includes(name),
          )}
          onClose={() => setDialog(undefined)}
          onAdd={(name, column) => {
            keepColumns(name, column && [column]);
            setDialog(undefined);
          }}
        />
      )}
      {dialog === 'policy' && (
        <PolicyDialog
          concept={concept}
          table={tables}
          hasRows={draft.rows.length > 0}
          text={policy?.text ?? ''}
          onType={(text) => setPolicy(text ? { text } : undefined)}
          onUse={takePolicy}
          onClose={() => setDialog(undefined)}
        />
      )}
    </Section>
  );
}
