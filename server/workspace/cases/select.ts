/** Finds the cases that a query asks for, in its order. */
import type { StoredValue } from '@/server/model/conditions/row-reader';
import { isPresent } from '@/server/workspace/labelling/labels/instance';
import type { CaseQuery } from './address';
import { type CaseColumn, holdsValues } from './column';
import { prepareFilter, readFilter } from './filters';
import { prepareSearch } from './search';
import { type CaseTable, requireColumn } from './table';
import type { ValueColumns } from './value-columns';

const COLLATOR = new Intl.Collator('en', { numeric: true });

export function compareValues({ schema }: CaseColumn) {
  const order = schema.type === 'ordered' ? schema.values : undefined;
  return (a: StoredValue, b: StoredValue): number => {
    if (typeof a === 'number' && typeof b === 'number') return a - b;
    if (order) return order.indexOf(String(a)) - order.indexOf(String(b));
    return COLLATOR.compare(String(a), String(b));
  };
}

/** Cases with equal values keep their order, and those with none come last in either direction. */
function sortSlots(slots: readonly number[], column: CaseColumn, isDescending: boolean): number[] {
  const groups = new Map<StoredValue, number[]>();
  const missing: number[] = [];
  for (const slot of slots) {
    const cell = column.read(slot);
    const value = typeof cell === 'object' ? cell.join(', ') || undefined : cell;
    if (value === undefined) missing.push(slot);
    else if (!groups.get(value)?.push(slot)) groups.set(value, [slot]);
  }
  const values = [...groups.keys()].sort(compareValues(column));
  const sorted: number[] = [];
  for (const value of isDescending ? values.reverse() : values)
    for (const slot of groups.get(value)!) sorted.push(slot);
  return sorted.concat(missing);
}

const orders = new WeakMap<ValueColumns, Map<string, readonly number[]>>();

/** An order by the cases' own values holds until a case is added. */
function keepOrder({ values, sight }: CaseTable, name: string, build: () => readonly number[]) {
  const known = orders.get(values) ?? new Map<string, readonly number[]>();
  orders.set(values, known);
  if (known.get(name)?.length !== sight.index.cases.length) known.set(name, build());
  return known.get(name)!;
}

function listInTableOrder(table: CaseTable): readonly number[] {
  return keepOrder(table, '', () => {
    const { cases } = table.sight.index;
    const ranks = cases.map((_, slot) => table.values.rank(slot));
    const getText = (slot: number) => cases[slot]!.text;
    return [...cases.keys()].sort(
      (a, b) => ranks[a]! - ranks[b]! || COLLATOR.compare(getText(a), getText(b)),
    );
  });
}

interface Selected {
  readonly slots: readonly number[];
  /**
   * How many cases a filter could not judge, because the value that it tests is hidden from the
   * viewer. The count depends on no hidden value.
   */
  readonly hidden: number;
}

export function selectCases(table: CaseTable, query: CaseQuery): Selected {
  const { where = [], search = '', sort = '' } = query;
  const filters = where.map((text) => readFilter(table, text));
  const isDescending = sort.startsWith('-');
  const sorted = sort ? requireColumn(table, sort.slice(Number(isDescending))) : undefined;
  const unsorted = listInTableOrder(table);
  const order =
    sorted && holdsValues(sorted)
      ? keepOrder(table, sort, () => sortSlots(unsorted, sorted, isDescending))
      : unsorted;

  const { cases } = table.sight.index;
  // Cases are tested by slot and put in order afterwards, since that reads memory in sequence.
  let slots: number[] = [];
  for (let slot = 0; slot < cases.length; slot++) if (isPresent(cases[slot]!)) slots.push(slot);
  // The filters on values go first, so that fewer cases have to be decided for the others.
  const secret = filters.filter(({ column }) => column.isHidden);
  for (const filter of filters)
    if (!secret.includes(filter)) slots = slots.filter(prepareFilter(filter));
  if (search.trim()) slots = slots.filter(prepareSearch(table, search));

  let hidden = 0;
  if (secret.length > 0)
    for (const slot of slots) if (secret.some(({ column }) => column.isHidden!(slot))) hidden++;
  for (const filter of secret) slots = slots.filter(prepareFilter(filter));

  const isSelected = new Uint8Array(cases.length);
  for (const slot of slots) isSelected[slot] = 1;
  slots = order.filter((slot) => isSelected[slot] === 1);
  if (sorted && !holdsValues(sorted)) slots = sortSlots(slots, sorted, isDescending);
  return { slots, hidden };
}
