/** The protected groups that a case belongs to. They are logged with its decision, so that tallies can count by group. */
import { findFactsAbout } from '@/server/logic/knowledge/facts-about';
import { getArguments, type Term } from '@/server/logic/term';
import { type ColumnSchema, isQuantity } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { toConstant } from '@/server/model/values/read-value';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import { writeId } from '@/server/runtime/cases/places';
import type { Case } from '@/server/runtime/decision';

/** These keep the number of groups, and so the size of a tally, bounded whatever callers send. */
const MOST_GROUPS = 30;
const BANDS = 5;

export function findGroups(
  { table, knowledge }: CaseSchema,
  { subjects: [subject], facts = [] }: Case,
) {
  const columns = table?.columns.filter(({ role }) => role === 'protected') ?? [];
  if (!subject || columns.length === 0) return undefined;
  return Object.fromEntries(
    columns.map((column) => {
      const fact =
        facts.find(({ name }) => name === column.predicate) ??
        findFactsAbout(knowledge, subject, [`${column.predicate}/2`])[0];
      return [column.header, fact ? nameGroup(column, getArguments(fact)[1]!) : '(not given)'];
    }),
  );
}

function nameGroup(column: ColumnSchema, value: Term): string {
  const { type, range, values = [] } = column;
  if (!isQuantity(type)) {
    const place = values.indexOf(writeId(value));
    return place >= 0 && place < MOST_GROUPS ? values[place]! : '(other)';
  }
  if (!range || (value.kind !== 'integer' && value.kind !== 'float')) return '(other)';
  // A date is the number YYYYMMDD, and is banded by whole years.
  const scale = type === 'date' ? 10_000 : 1;
  const [least, most, amount] = [range.least, range.most, Number(value.value)].map(
    (one) => one / scale,
  ) as [number, number, number];
  const width = Math.max(roundUp((most - least) / BANDS), type === 'date' ? 1 : 0);
  const format = (band: number) => {
    const edge = Number((band * width).toPrecision(12));
    return type === 'date' ? String(edge) : formatValue(column, toConstant(edge));
  };
  const [first, last, band] = [least, most, amount].map((one) => Math.floor(one / width)) as [
    number,
    number,
    number,
  ];
  if (band <= first) return `under ${format(first + 1)}`;
  return band >= last ? `${format(last)} and over` : `${format(band)} to under ${format(band + 1)}`;
}

/** The next round number: 1, 2 or 5 times a power of ten. */
function roundUp(width: number): number {
  if (width <= 0) return 1;
  const power = 10 ** Math.floor(Math.log10(width));
  return [1, 2, 5, 10].map((step) => step * power).find((round) => round >= width)!;
}
