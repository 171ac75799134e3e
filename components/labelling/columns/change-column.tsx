import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { count, number } from '@/components/ui/format';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Outputs } from '@/server/api/root';
import type { ColumnRole } from '@/server/model/schema/schema';
import { ChangedCells } from '../imports/changed-lists';
import { type ColumnChange, ReadingOptions, RoleSelect, TypeSelect } from './column-fields';
import { Samples, ValueSummary } from './column-values';
import { TYPE_NAMES } from './names';
import { NoteLine } from './reading-note';

export type ListedTable = Outputs['imports']['columns']['tables'][number];

interface ChangeColumnProps {
  source: number;
  table: string;
  column: ListedTable['columns'][number];
  onClose: () => void;
}

const ROLE_EFFECTS: Record<ColumnRole, string> = {
  usable: 'Learners may use it from now on.',
  protected: 'No learner will use it. It keeps its values, so that outcomes can be reported by it.',
  shown: 'It stays on cards, and rules can no longer test it.',
  'left-out': 'It leaves the table, its cards and its exports. Earlier revisions keep it.',
};

/** Changes how a stored column is read, or its role, after showing what that does. */
export function ChangeColumn({ source, table, column, onClose }: ChangeColumnProps) {
  const trpc = useTRPC();
  const { scope } = useWorkspace();
  const [chosen, setChosen] = useState<ColumnChange>();
  const settled = useDebounced(chosen, 300);
  const input = { source, table, change: { name: column.name, ...settled } };
  const query = useQuery(
    trpc.imports.previewColumn.queryOptions(
      { ...scope, ...input },
      {
        enabled: settled !== undefined,
        meta: { live: false },
        placeholderData: keepPreviousData,
        gcTime: 0,
      },
    ),
  );
  const apply = useCommand(trpc.imports.changeColumn.mutationOptions(), {
    inlineError: true,
    onSuccess() {
      toast.success(`Changed ${column.name}.`);
      onClose();
    },
  });
  const preview = query.data;
  const onChange = (more: ColumnChange) => setChosen({ ...chosen, ...more });
  const fields = { column: preview?.column ?? column, chosen, onChange };
  const isLoneId = fields.column.type === 'id' && column.link === null;
  const role = chosen?.omit
    ? 'left-out'
    : (chosen?.role ?? (isLoneId ? 'shown' : column.chosenRole));
  const isReady = preview?.mistake === null && !query.isFetching && settled === chosen;
  return (
    <Dialog
      wide
      title={`Change ${column.name}`}
      lead="Nothing changes until you apply it."
      onClose={onClose}
    >
      <div className="grid gap-3 sm:grid-cols-2">
        {column.link === null && <TypeSelect {...fields} />}
        <RoleSelect {...fields} role={role} isLoneId={isLoneId} />
      </div>
      {column.link === null && role !== 'left-out' && <ReadingOptions {...fields} />}
      <div className="grid items-start gap-4 rounded-lg border bg-page p-3 sm:grid-cols-2">
        <Samples column={fields.column} />
        <ValueSummary column={fields.column} />
      </div>
      {preview?.notes.map((note) => (
        <NoteLine
          key={note.message}
          note={note}
          onCorrect={({ column, omit }) => onChange({ ...column, omit })}
        />
      ))}
      {preview?.mistake && <Notice tone="bad">{preview.mistake}</Notice>}
      {preview?.mistake === null && (
        <>
          <Notice tone={preview.changed > 0 ? 'warn' : 'accent'} title="What this does">
            {preview.column.type !== column.type && (
              <p>
                Its type changes from “{TYPE_NAMES[column.type]}” to “
                {TYPE_NAMES[preview.column.type]}”, also for later files.
              </p>
            )}
            {role !== column.role && <p>{ROLE_EFFECTS[role]}</p>}
            <Effects preview={preview} release={column.release} />
          </Notice>
          <ChangedCells name={table} rows={preview.examples} total={preview.changed} />
        </>
      )}
      <ErrorNote error={query.error ?? apply.error} />
      <Actions>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          tone="primary"
          disabled={!isReady}
          busy={apply.isPending}
          onClick={() =>
            apply.mutate(
              { ...input, basedOn: preview?.revision },
              { onError: () => void query.refetch() },
            )
          }
        >
          Apply the change
        </Button>
      </Actions>
    </Dialog>
  );
}

function Effects(props: { preview: Outputs['imports']['previewColumn']; release: number | null }) {
  const { changed, flagged, factsBefore, factsAfter, column, brokenFormulas } = props.preview;
  return (
    <>
      {changed > 0 && <p>The value changes in {count(changed, 'row')}.</p>}
      {column.unread > 0 && (
        <p>{count(column.unread, 'cell')} cannot be read this way, and will count as missing.</p>
      )}
      <p>
        {factsAfter === factsBefore
          ? `The source keeps its ${count(factsBefore, 'value')}.`
          : `The source goes from ${number(factsBefore)} to ${count(factsAfter ?? 0, 'value')}.`}
      </p>
      {flagged > 0 && <p>{count(flagged, 'classified case')} will be flagged for a reviewer.</p>}
      {brokenFormulas.length > 0 && (
        <p>These calculated columns will stop working: {brokenFormulas.join(', ')}.</p>
      )}
      {props.release !== null && (
        <p>
          Release {props.release} uses this column, and decides as before. Only a reviewed proposal
          changes that.
        </p>
      )}
    </>
  );
}
