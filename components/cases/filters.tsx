/** The filters of the table. They are picked with the rule editor's own fields. */
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import clsx from 'clsx';
import { X } from 'lucide-react';
import { useState } from 'react';
import {
  ConditionFields,
  firstPick,
  toInput,
} from '@/components/review/proposals/condition-fields';
import type { Picked } from '@/components/review/proposals/condition-fields';
import type { ShownProperty } from '@/components/review/proposals/test-fields';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { parseFilter, writeFilter } from '@/server/workspace/cases/address';
import { GROUP_NAMES, type ShownColumn, type TableView } from './types';

export const addFilter = ({ query: { where = [] } }: TableView, filter: string) => ({
  where: [...new Set([...where, filter])],
});

function useFilterWords({ query: { concept, proposal, inquiry, draft } }: TableView) {
  const [trpc, { scope }] = [useTRPC(), useWorkspace()];
  return (where: string[]) =>
    trpc.cases.filters.queryOptions(
      { ...scope, concept, proposal, inquiry, draft, where },
      { meta: { live: false } },
    );
}

export function FilterChips({ view, onEdit }: { view: TableView; onEdit: (one: string) => void }) {
  const { where = [] } = view.query;
  const said = useQuery({ ...useFilterWords(view)(where), enabled: where.length > 0 }).data;
  if (where.length === 0) return null;
  return (
    <ul aria-label="Filters" className="flex flex-wrap items-center gap-2">
      {where.map((filter, at) => {
        const { words = '…', problem } = said?.[at] ?? {};
        return (
          <li
            key={at}
            className={clsx(
              'flex max-w-full items-center rounded-md font-medium',
              problem ? 'bg-bad-soft text-bad' : 'bg-accent-soft text-accent',
            )}
          >
            <button
              type="button"
              title="Change this filter"
              className="min-h-7 min-w-0 pl-2.5 text-left hover:underline"
              onClick={() => onEdit(filter)}
            >
              {words}
            </button>
            <button
              type="button"
              aria-label={`Remove the filter: ${words}`}
              className="grid size-7 shrink-0 place-items-center"
              onClick={() => view.change({ where: where.toSpliced(at, 1) })}
            >
              <X aria-hidden className="size-3.5" />
            </button>
          </li>
        );
      })}
    </ul>
  );
}

function toProperty(column: ShownColumn, all: readonly ShownColumn[]): ShownProperty {
  return {
    ...column,
    subject: GROUP_NAMES[column.group],
    label: column.header,
    kind: column.type === 'date' ? 'date' : column.isQuantity ? 'number' : 'category',
    variables: all.filter(({ id }) => column.peers.includes(id)).map(({ header }) => header),
    isColumn: true,
    isOfTable: true,
    isLink: false,
  };
}

interface FilterDialogProps {
  view: TableView;
  /** The filter to change, or else the column to start a new one with. */
  start: { filter?: string; column?: string };
  onClose: () => void;
}

export function FilterDialog({ view, start, onClose }: FilterDialogProps) {
  const { columns, query } = view;
  const [client, getWords] = [useQueryClient(), useFilterWords(view)];
  const properties = columns.map((column) => toProperty(column, columns));
  const [picked, setPicked] = useState((): Picked => {
    const old = start.filter === undefined ? undefined : parseFilter(start.filter);
    const wanted =
      old?.column ?? start.column ?? columns.filter(({ group }) => group === 'case')[1]?.id;
    const property = properties.find(({ id }) => id === wanted) ?? properties[0]!;
    const test = property.tests.find((one) => one === old?.test);
    if (!old || !test) return firstPick(property);
    const variable = columns.find(({ id }) => id === old.peer)?.header ?? '';
    return { property, test, values: old.values, variable };
  });
  const apply = useMutation({
    async mutationFn() {
      const { input } = toInput(picked);
      const { peers } = columns.find(({ id }) => id === input.property)!;
      const isPeer = ({ id, header }: ShownColumn) =>
        peers.includes(id) && header === picked.variable;
      const filter = writeFilter({
        column: input.property,
        test: input.test,
        values: 'values' in input ? (input.values ?? []).map((one) => one.trim()) : [],
        peer: 'variable' in input ? columns.find(isPeer)?.id : undefined,
      });
      const [said] = await client.fetchQuery(getWords([filter]));
      if (said?.problem) throw new Error(said.problem);
      return filter;
    },
    onSuccess(filter) {
      onClose();
      const replaced = query.where?.map((one) => (one === start.filter ? filter : one));
      view.change(start.filter === undefined ? addFilter(view, filter) : { where: replaced });
    },
  });
  return (
    <Dialog wide title={start.filter ? 'Change the filter' : 'Add a filter'} onClose={onClose}>
      <Form onSubmit={() => apply.mutate()}>
        <ConditionFields
          properties={properties}
          picked={picked}
          onChange={(next) => {
            apply.reset();
            setPicked(next);
          }}
        />
        <ErrorNote error={apply.error} />
        <Actions>
          <Button tone="ghost" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" tone="primary" busy={apply.isPending}>
            Apply
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
