/**
 * The calculated columns as the log holds them. They stand with the sources because the schema and
 * the knowledge are made from both. Their commands are in `../calculated-columns/`.
 */
import { z } from 'zod';
import {
  type DataOf,
  defineEvent,
  type EventType,
  type RecordedEvent,
} from '@/server/workspace/core/event';
import { on, type Projection, put, remove, update } from '@/server/workspace/core/projection';
import { list, type View } from '@/server/workspace/core/view';

const named = z.object({
  /** The imported source, and the name of one of its tables. */
  source: z.int(),
  table: z.string(),
  /** True for the source's first table, which stays the same table under another file's name. */
  holdsCases: z.boolean(),
  /** The name by which rules call the column. It never changes. */
  predicate: z.string(),
  header: z.string(),
});

const defined = named.extend({
  /** With predicates for names, so that it outlasts a change of headers. */
  formula: z.string(),
  /** The same with the headers of that day. */
  shown: z.string(),
});

const link = ({ data }: { data: { source: number } }) =>
  `/knowledge/sources/${data.source}/columns`;

export const CalculatedColumnAdded = defineEvent({
  type: 'CalculatedColumnAdded',
  schema: defined,
  describe: ({ header, table, shown }) =>
    `added the column “${header}” to ${table}, calculated as ${shown}`,
  link,
});

export const CalculatedColumnChanged = defineEvent({
  type: 'CalculatedColumnChanged',
  schema: defined,
  describe: ({ header, table, shown }) =>
    `changed the column “${header}” of ${table}, which is now calculated as ${shown}`,
  link,
});

export const CalculatedColumnRemoved = defineEvent({
  type: 'CalculatedColumnRemoved',
  schema: named,
  describe: ({ header, table }) => `removed the calculated column “${header}” from ${table}`,
  link,
});

export const CALCULATED_COLUMN_EVENTS: readonly EventType<object>[] = [
  CalculatedColumnAdded,
  CalculatedColumnChanged,
  CalculatedColumnRemoved,
];

export type CalculatedColumnData = DataOf<typeof CalculatedColumnAdded>;

export interface CalculatedColumn extends CalculatedColumnData {
  /** The positions of the events that added it and that last changed it. */
  readonly added: number;
  readonly revision: number;
}

const toRevision = ({ data, position }: RecordedEvent<CalculatedColumnData>) => ({
  ...data,
  revision: position,
});

export const calculatedColumns: Projection<CalculatedColumn> = {
  name: 'calculated-column',
  folds: [
    on(CalculatedColumnAdded, (event) =>
      put(event.data.predicate, { ...toRevision(event), added: event.position }),
    ),
    on(CalculatedColumnChanged, (event) =>
      update(event.data.predicate, ({ added }) => ({ ...toRevision(event), added })),
    ),
    on(CalculatedColumnRemoved, ({ data }) => remove(data.predicate)),
  ],
};

/** In the order in which they were added. */
export async function listCalculatedColumns(view: View): Promise<CalculatedColumn[]> {
  return (await list(view, calculatedColumns)).toSorted((a, b) => a.added - b.added);
}
