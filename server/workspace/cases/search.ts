/** Search finds the cases whose text holds every word that was typed, ignoring case and accents. */
import type { StoredValue } from '@/server/model/conditions/row-reader';
import { isQuantity } from '@/server/model/schema/schema';
import { COLUMN } from './address';
import { rememberBySlot } from './case-index';
import { type CaseColumn, listMembers, showValue } from './column';
import type { CaseTable } from './table';
import type { ValueColumns } from './value-columns';

export const foldText = (text: string) =>
  /^[ -~]*$/.test(text)
    ? text.toLowerCase()
    : text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Most values recur, so each is shown and folded once. A number is also found without its unit and commas. */
function prepareText(column: CaseColumn): (slot: number) => string {
  const known = new Map<StoredValue, string>();
  const write = (value: StoredValue) => {
    let text = known.get(value);
    if (text === undefined) {
      text = foldText(showValue(column, value));
      if (column.schema.type === 'number' && !text.includes(String(value))) text += `\n${value}`;
      known.set(value, text);
    }
    return text;
  };
  return (slot) => {
    const cell = column.read(slot);
    if (cell === undefined) return '';
    return typeof cell === 'object' ? listMembers(cell).map(write).join('\n') : write(cell);
  };
}

const textsOfValues = new WeakMap<ValueColumns, (slot: number) => string>();

function prepareValueText(values: ValueColumns): (slot: number) => string {
  if (!textsOfValues.has(values)) {
    // Counts and sums of linked rows are no text that anyone wrote.
    const parts = values.columns
      .filter(({ group, schema }) => group === 'case' || !isQuantity(schema.type))
      .map(prepareText);
    const read = rememberBySlot((slot) => parts.map((part) => part(slot)).join('\n'));
    textsOfValues.set(values, read);
  }
  return textsOfValues.get(values)!;
}

/** Words in double quotes must stand together, so they make one term. */
export const splitSearchTerms = (typed: string): string[] =>
  [...foldText(typed).matchAll(/["“]([^"”]+)["”]|[^\s"“”]+/g)].map(
    ([word, phrase]) => phrase ?? word,
  );

/** Labels and notes are searched where they may be seen. */
export function prepareSearch(table: CaseTable, typed: string): (slot: number) => boolean {
  const terms = splitSearchTerms(typed);
  const ofTeam = [COLUMN.label, COLUMN.notes].map((id) => prepareText(table.columns.get(id)!));
  const texts = [prepareValueText(table.values), ...ofTeam];
  return (slot) => terms.every((term) => texts.some((read) => read(slot).includes(term)));
}
