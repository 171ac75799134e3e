'use client';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import { LIMITS } from '@/server/limits';
import { FormulaField } from './formula-field';
import { FormulaPicker } from './formula-picker';
import { FormulaPreview } from './formula-preview';
import type { ShownColumn, TableName } from './types';

const PAUSE_MS = 250;

interface ColumnDialogProps extends TableName {
  /** The column to change, as it was when the dialog opened. Without one, a column is added. */
  column?: ShownColumn;
  onClose: () => void;
}

export function ColumnDialog({ source, table, column, onClose }: ColumnDialogProps) {
  const { scope } = useWorkspace();
  const api = useTRPC().calculatedColumns;
  const [name, setName] = useState(column?.name ?? '');
  const [formula, setFormula] = useState(column?.formula ?? '');
  // Typing in the formula puts the picker away, since it would no longer show what the formula is.
  const [edits, setEdits] = useState(0);
  const tried = useDebounced(formula, PAUSE_MS);
  const ingredients = useQuery(api.ingredients.queryOptions({ ...scope, source, table }));
  const trial = useQuery(
    api.preview.queryOptions(
      { ...scope, source, table, formula: tried, column: column?.column },
      { enabled: tried.trim() !== '', placeholderData: keepPreviousData, meta: { live: false } },
    ),
  );
  const options = { inlineError: true, onSuccess: onClose };
  const add = useCommand(api.add.mutationOptions(), options);
  const change = useCommand(api.change.mutationOptions(), options);
  const request = column ? change : add;
  const isStale = tried !== formula || trial.isPlaceholderData;

  function save() {
    if (column) change.mutate({ column: column.column, name, formula, basedOn: column.revision });
    else add.mutate({ source, table, name, formula });
  }
  return (
    <Dialog
      wide
      title={column ? `Change “${column.name}”` : `Add a calculated column to ${table}`}
      lead={
        column &&
        'Released rules keep the formula that they were released with, until the change is proposed and reviewed.'
      }
      onClose={onClose}
    >
      <Form onSubmit={save}>
        <Input
          label="Name"
          required
          maxLength={LIMITS.nameLength}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <Loaded query={ingredients} rows={2}>
          {(offered) => (
            <>
              <FormulaPicker key={edits} ingredients={offered} onChange={setFormula} />
              <FormulaField
                ingredients={offered}
                value={formula}
                isInvalid={!isStale && Boolean(trial.data?.problem)}
                onChange={(typed) => {
                  setFormula(typed);
                  setEdits(edits + 1);
                  request.reset();
                }}
              />
            </>
          )}
        </Loaded>
        {formula.trim() !== '' && trial.data && (
          <FormulaPreview trial={trial.data} formula={tried} name={name} isStale={isStale} />
        )}
        <ErrorNote error={request.error ?? trial.error} />
        <Actions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" tone="primary" busy={request.isPending}>
            {column ? 'Save' : 'Add the column'}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
