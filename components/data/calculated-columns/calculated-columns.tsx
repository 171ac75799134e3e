'use client';
import { useQuery } from '@tanstack/react-query';
import { Pencil, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Loaded } from '@/components/ui/loaded';
import { ColumnDialog } from './column-dialog';
import type { ShownColumn, TableName } from './types';

/** The calculated columns of one table, with the means to add, change and remove them. */
export function CalculatedColumns({ source, table }: TableName) {
  const { scope, can } = useWorkspace();
  const query = useQuery(useTRPC().calculatedColumns.list.queryOptions(scope));
  const [edited, edit] = useState<ShownColumn | 'new'>();
  const [removed, remove] = useState<ShownColumn>();
  return (
    <Section
      title={`Calculated columns of ${table}`}
      lead="Worked out from the other columns, such as a ratio, the days between two dates, or a count of linked rows."
      actions={
        can('curate') && (
          <Button icon={Plus} onClick={() => edit('new')}>
            Add a calculated column
          </Button>
        )
      }
    >
      <Loaded query={query} rows={1}>
        {(columns) => (
          <Rows className="empty:hidden">
            {columns
              .filter((column) => column.source === source && column.table === table)
              .map((column) => (
                <Row key={column.column} className="flex flex-wrap items-center gap-2">
                  <ColumnSummary column={column} />
                  {can('curate') && (
                    <>
                      <Button
                        size="small"
                        icon={Pencil}
                        aria-label={`Change ${column.name}`}
                        onClick={() => edit(column)}
                      >
                        Change
                      </Button>
                      <Button
                        size="small"
                        icon={Trash2}
                        aria-label={`Remove ${column.name}`}
                        onClick={() => remove(column)}
                      >
                        Remove
                      </Button>
                    </>
                  )}
                </Row>
              ))}
          </Rows>
        )}
      </Loaded>
      {edited && (
        <ColumnDialog
          source={source}
          table={table}
          column={edited === 'new' ? undefined : edited}
          onClose={() => edit(undefined)}
        />
      )}
      {removed && <RemoveColumn column={removed} onClose={() => remove(undefined)} />}
    </Section>
  );
}

function ColumnSummary({
  column: { name, formula, isProtected, problem },
}: {
  column: ShownColumn;
}) {
  return (
    <div className="min-w-0 flex-1 basis-64">
      <p className="flex flex-wrap items-center gap-2 font-medium">
        {name}
        {isProtected && <Badge tone="warn">Protected</Badge>}
        {problem && <Badge tone="bad">Not calculated</Badge>}
      </p>
      <p className="font-mono text-xs break-words text-muted">= {formula}</p>
      {problem && <p className="text-xs text-bad">{problem}</p>}
    </div>
  );
}

function RemoveColumn({ column, onClose }: { column: ShownColumn; onClose: () => void }) {
  const request = useCommand(useTRPC().calculatedColumns.remove.mutationOptions(), {
    inlineError: true,
    onSuccess: onClose,
  });
  return (
    <Confirm
      title={`Remove “${column.name}”?`}
      action="Remove"
      request={request}
      onConfirm={() => request.mutate({ column: column.column })}
      onClose={onClose}
    >
      It leaves the cards, and new rules cannot use it. Released rules that use it keep its formula,
      and decide as before.
    </Confirm>
  );
}
