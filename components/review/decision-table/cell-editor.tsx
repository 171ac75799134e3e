import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { useCallback, useEffect, useEffectEvent, useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form, Input } from '@/components/ui/field';
import { explain } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import { isQuantity } from '@/server/model/schema/schema';
import { CellPopover, focusAtOnce } from './cell-popover';
import { nameColumn } from './table';
import { type PickedTest, TestPicker, writePicked } from './test-picker';
import { Threshold } from './threshold';
import type { DraftRow, TableColumn } from './types';
import type { RowRule } from './use-draft-rows';

const TYPING_PAUSE_MS = 200;

interface CellEditorProps {
  concept: string;
  row: DraftRow;
  /** The clauses of the rows above that keep their cases from this one. */
  earlier: string[];
  name: string;
  /** The column of other conditions has none. */
  column: TableColumn | undefined;
  /** The key that opened it, which replaces what the cell held. */
  typed?: string;
  /** Tells of the rule as it would be, so that the figures can follow before it is kept. */
  onTry: (rule: RowRule | undefined) => void;
  onSave: (text: string) => Promise<void>;
  onClose: (keepsFocus: boolean) => void;
}

const EXAMPLES: Partial<Record<TableColumn['type'], string>> = {
  number: '> 100, or 10 to 20',
  duration: '> 90 min',
  date: 'after 2025-03-31',
  time: 'before 09:00',
  text: 'mentions refund, cancel*',
};

export function CellEditor(props: CellEditorProps) {
  const { concept, row, earlier, name, column, typed, onTry, onSave, onClose } = props;
  const { scope } = useWorkspace();
  const cell = row.cells?.find((one) => one.column === name);
  const [{ text, picked }, setEntry] = useState<{ text: string; picked?: PickedTest }>({
    text: typed ?? cell?.text ?? '',
  });
  const settled = useDebounced(text, TYPING_PAUSE_MS);
  const isEdited = text.trim() !== (cell?.text ?? '');
  const { clause, saysNo } = row;
  const place = { ...scope, concept, clause, saysNo, column: name, formula: column?.formula };
  const preview = useQuery(
    useTRPC().decisionTable.withCell.queryOptions(
      { ...place, text: settled },
      {
        enabled: settled !== (cell?.text ?? ''),
        meta: { live: false },
        placeholderData: keepPreviousData,
      },
    ),
  );
  const tried = isEdited ? preview.data : undefined;
  const announce = useEffectEvent(onTry);
  useEffect(() => {
    announce(tried?.row);
    return () => announce(undefined);
  }, [tried]);

  const save = useMutation({ mutationFn: () => onSave(text), onSuccess: () => onClose(true) });
  function leave() {
    onClose(false);
    if (isEdited)
      onSave(text).catch((error: Error) =>
        toast.error(`“${text}” was not kept. ${explain(error)}`),
      );
  }
  function enter(entry: { text: string; picked?: PickedTest }) {
    save.reset();
    setEntry(entry);
  }
  const pick = (test: PickedTest) => enter({ text: writePicked(test, column!), picked: test });
  const start = useCallback(
    (field: HTMLInputElement | null) => {
      focusAtOnce(field);
      field?.setSelectionRange(typed === undefined ? 0 : field.value.length, field.value.length);
    },
    [typed],
  );

  const read = tried ? tried.row.cells?.find((one) => one.column === name) : cell;
  const test =
    picked ?? read?.test ?? (column && { kind: column.tests[0]!, values: [], numbers: [] });
  const error = save.error ?? (isEdited && settled === text ? preview.error : null);
  const reading =
    !column && tried
      ? tried.row.cells?.map(({ sentence }) => sentence).join(' and ')
      : read?.sentence;
  return (
    <CellPopover label={`Edit ${nameColumn(name)}`} onCancel={() => onClose(true)} onLeave={leave}>
      <Form className="space-y-2.5" onSubmit={() => (isEdited ? save.mutate() : onClose(true))}>
        <Input
          ref={start}
          hideLabel
          label={nameColumn(name)}
          autoComplete="off"
          autoCapitalize="off"
          aria-invalid={save.isError}
          placeholder={column ? EXAMPLES[column.type] : 'A > 5 or B is missing'}
          value={text}
          onChange={({ target }) => enter({ text: target.value })}
        />
        <p
          role={save.error ? 'alert' : 'status'}
          className={`min-h-8 text-xs ${save.error ? 'text-bad' : 'text-muted'}`}
        >
          {error
            ? explain(error)
            : [
                reading ? `${reading}.` : 'An empty cell fits every case.',
                ...(tried?.notes ?? []),
              ].join(' ')}
        </p>
        {column && test ? (
          <>
            <TestPicker column={column} test={test} onPick={pick} />
            {isQuantity(column.type) && (
              <Threshold
                request={{ ...place, earlier }}
                outcome={row.outcome}
                test={test}
                onPick={pick}
              />
            )}
          </>
        ) : (
          <p className="text-xs text-muted">
            For conditions on several columns. Join them with “or”, or write “not (…)” or “at least
            2 of (…; …; …)”.
          </p>
        )}
        <div className="flex justify-end gap-2">
          <Button tone="ghost" size="small" onClick={() => onClose(true)}>
            Cancel
          </Button>
          <Button type="submit" tone="primary" size="small" busy={save.isPending}>
            Set
          </Button>
        </div>
      </Form>
    </CellPopover>
  );
}
