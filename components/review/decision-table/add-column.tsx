import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input, Select } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { OTHER_CONDITIONS } from '@/server/workspace/review/decision-table/other-column';
import type { TableColumn } from './types';

const FORMULA = '@formula';

interface AddColumnProps {
  concept: string;
  /** The names of the columns that could be added. */
  unused: readonly string[];
  onAdd: (name: string, column?: TableColumn) => void;
  onClose: () => void;
}

export function AddColumn({ concept, unused, onAdd, onClose }: AddColumnProps) {
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const [name, setName] = useState(unused[0] ?? FORMULA);
  const [formula, setFormula] = useState('');
  const read = useMutation({
    mutationFn: () => client.decisionTable.formulaColumn.query({ ...scope, concept, formula }),
    onSuccess: (column) => onAdd(column.name, column),
  });
  return (
    <Dialog title="Add a column" lead="Each rule can then test it." onClose={onClose}>
      <Form onSubmit={() => (name === FORMULA ? read.mutate() : onAdd(name))}>
        <Select
          autoFocus
          label="What to test"
          value={name}
          onChange={({ target }) => setName(target.value)}
        >
          {unused.map((one) => (
            <option key={one} value={one}>
              {one === OTHER_CONDITIONS
                ? 'Several columns at once, with “or” or “at least 2 of”'
                : one}
            </option>
          ))}
          <option value={FORMULA}>A formula…</option>
        </Select>
        {name === FORMULA && (
          <Input
            code
            required
            label="Formula"
            hint="As in a spreadsheet, with the names of your columns: Rent / Income."
            maxLength={LIMITS.formulaLength}
            value={formula}
            onChange={({ target }) => setFormula(target.value)}
          />
        )}
        <ErrorNote error={read.error} />
        <Actions>
          <Button tone="ghost" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" tone="primary" busy={read.isPending}>
            Add the column
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
