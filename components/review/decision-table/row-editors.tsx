/** The editors of a row's outcome, and of its name and rationale. */
import { useCallback, useState } from 'react';
import { Button } from '@/components/ui/button';
import { Form, Input, Select, Textarea } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';
import { CellPopover, focusAtOnce } from './cell-popover';
import type { ComparedTables, TableRow } from './types';

const OUTCOMES_IN_SIGHT = 8;

interface EditorProps<Value> {
  row: TableRow;
  /** The key that opened it. */
  typed?: string;
  onSave: (value: Value) => void;
  onClose: (keepsFocus: boolean) => void;
}

export function OutcomeEditor({
  row,
  typed,
  outcomes,
  onSave,
  onClose,
}: EditorProps<string> & Pick<ComparedTables, 'outcomes'>) {
  const begun =
    typed && outcomes.find(({ name }) => name.toLowerCase().startsWith(typed.toLowerCase()));
  const [chosen, choose] = useState((begun || undefined)?.outcome ?? row.outcome ?? '');
  function finish(outcome: string, keepsFocus = true) {
    if (outcome && outcome !== row.outcome) onSave(outcome);
    onClose(keepsFocus);
  }
  return (
    <CellPopover
      label="Edit the outcome"
      onCancel={() => onClose(true)}
      onLeave={() => finish(chosen, false)}
    >
      <Form className="space-y-2.5" onSubmit={() => finish(chosen)}>
        <Select
          ref={focusAtOnce}
          label="Outcome"
          hideLabel
          size={Math.min(OUTCOMES_IN_SIGHT, outcomes.length)}
          value={chosen}
          onChange={({ target }) => choose(target.value)}
          onClick={({ target }) => target instanceof HTMLOptionElement && finish(target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            event.preventDefault();
            finish(chosen);
          }}
        >
          {outcomes.map(({ outcome, name }) => (
            <option key={outcome} value={outcome} className="rounded px-1.5 py-1">
              {name}
            </option>
          ))}
        </Select>
        <Buttons onCancel={() => onClose(true)} />
      </Form>
    </CellPopover>
  );
}

type Notes = Pick<TableRow, 'name' | 'rationale'>;

export function NotesEditor({ row, typed, onSave, onClose }: EditorProps<Notes>) {
  const [name, setName] = useState(typed ?? row.name);
  const [rationale, setRationale] = useState(row.rationale);
  function finish(keepsFocus: boolean) {
    const notes = { name: name.trim(), rationale: rationale.trim() };
    if (notes.name !== row.name || notes.rationale !== row.rationale) onSave(notes);
    onClose(keepsFocus);
  }
  const start = useCallback((field: HTMLInputElement | null) => {
    focusAtOnce(field);
    field?.setSelectionRange(field.value.length, field.value.length);
  }, []);
  return (
    <CellPopover
      label="Edit the name and the rationale"
      onCancel={() => onClose(true)}
      onLeave={() => finish(false)}
    >
      <Form className="space-y-2.5" onSubmit={() => finish(true)}>
        <Input
          ref={start}
          label="Name"
          autoComplete="off"
          maxLength={LIMITS.nameLength}
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
        <Textarea
          label="Rationale"
          hint="Why the rule is so, such as the section of your policy that it comes from."
          maxLength={LIMITS.rationaleLength}
          value={rationale}
          onChange={({ target }) => setRationale(target.value)}
        />
        <Buttons onCancel={() => onClose(true)} />
      </Form>
    </CellPopover>
  );
}

function Buttons({ onCancel }: { onCancel: () => void }) {
  return (
    <div className="flex justify-end gap-2">
      <Button tone="ghost" size="small" onClick={onCancel}>
        Cancel
      </Button>
      <Button type="submit" tone="primary" size="small">
        Set
      </Button>
    </div>
  );
}
