/** The groups into which protected columns divide cases. Proposals and the monitor count by them. */
import { findFactsAbout } from '@/server/logic/knowledge/facts-about';
import { getArguments, type Term } from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import { type ColumnSchema, findColumn, isQuantity } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { toConstant } from '@/server/model/values/read-value';
import type { CaseField, CaseSchema, RowSchema } from '@/server/runtime/cases/case-schema';
import { writeId } from '@/server/runtime/cases/places';
import type { Case } from '@/server/runtime/decision';

/** These keep the number of groups, and so the size of a tally, bounded whatever callers send. */
const MOST_GROUPS = 30;
const BANDS = 5;

export interface ProtectedColumn {
  readonly column: ColumnSchema;
  /** The column's header, after those of the links that lead to it. */
  readonly header: string;
  /** The predicates that lead from a case to its value: any links, and then the column's own. */
  readonly path: readonly string[];
}

export interface CaseGroup {
  readonly name: string;
  /** Where the group stands in a list of them. */
  readonly order: number;
  /** The tests of the column that select the group. Absent if none can. */
  readonly tests?: readonly { readonly test: string; readonly values: readonly string[] }[];
}

const NOT_GIVEN: CaseGroup = {
  name: '(not given)',
  order: 2e9,
  tests: [{ test: 'missing', values: [] }],
};
const OTHER: CaseGroup = { name: '(other)', order: 1e9 };

/** Lists the protected columns of a case's own row, and of the single rows that it links to. */
export function listProtectedColumns(schema: CaseSchema): ProtectedColumn[] {
  const tables = getSchema(schema.knowledge);
  function listFrom(row: RowSchema, links: readonly CaseField[]): ProtectedColumn[] {
    const own = [...row.consulted, ...row.others].flatMap((field) => {
      const column = findColumn(tables, field.name)?.column;
      if (column?.role !== 'protected' || column.formula) return [];
      const header = [...links, column].map((one) => one.header).join(': ');
      return { column, header, path: [...links, field].map(({ name }) => name) };
    });
    const linked = row.linked.filter(({ direction }) => direction === 'to');
    return [...own, ...linked.flatMap(({ rows, through }) => listFrom(rows, [...links, through]))];
  }
  return listFrom(schema, []).sort((a, b) => (a.header < b.header ? -1 : 1));
}

export function findGroup(
  { knowledge }: Pick<CaseSchema, 'knowledge'>,
  { column, path }: ProtectedColumn,
  { subjects, facts = [] }: Case,
): CaseGroup {
  let value = subjects[0];
  for (const predicate of path) {
    if (!value) break;
    const row = value;
    const fact =
      facts.find(
        (one) => one.name === predicate && writeId(getArguments(one)[0]!) === writeId(row),
      ) ?? findFactsAbout(knowledge, row, [`${predicate}/2`])[0];
    value = fact && getArguments(fact)[1];
  }
  if (!value) return NOT_GIVEN;
  return isQuantity(column.type) ? findBand(column, value) : findCategory(column, value);
}

/** Prepares to name a case's group in each protected column, by header. They are logged with its decision. */
export function prepareGroupNames(schema: CaseSchema) {
  const columns = listProtectedColumns(schema);
  return (given: Case) => {
    if (columns.length === 0 || given.subjects.length === 0) return undefined;
    return Object.fromEntries(
      columns.map((one) => [one.header, findGroup(schema, one, given).name]),
    );
  };
}

function findCategory({ type, values = [] }: ColumnSchema, value: Term): CaseGroup {
  const order = values.indexOf(writeId(value));
  if (order < 0 || order >= MOST_GROUPS) return OTHER;
  const name = values[order]!;
  // A case with several values is counted under its first, which no filter can express.
  return type === 'set'
    ? { name, order }
    : { name, order, tests: [{ test: 'is', values: [name] }] };
}

function findBand(column: ColumnSchema, value: Term): CaseGroup {
  const { type, range } = column;
  if (!range || (value.kind !== 'integer' && value.kind !== 'float')) return OTHER;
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
  const test = (kind: string, band: number) => ({
    test: kind,
    values: [type === 'date' ? `${format(band)}-01-01` : format(band)],
  });
  const [first, last, band] = [least, most, amount].map((one) => Math.floor(one / width)) as [
    number,
    number,
    number,
  ];
  if (band <= first)
    return { name: `under ${format(first + 1)}`, order: 0, tests: [test('below', first + 1)] };
  if (band >= last)
    return {
      name: `${format(last)} and over`,
      order: last - first,
      tests: [test('at-least', last)],
    };
  return {
    name: `${format(band)} to under ${format(band + 1)}`,
    order: band - first,
    tests: [test('at-least', band), test('below', band + 1)],
  };
}

/** The next round number: 1, 2 or 5 times a power of ten. */
function roundUp(width: number): number {
  if (width <= 0) return 1;
  const power = 10 ** Math.floor(Math.log10(width));
  return [1, 2, 5, 10].map((step) => step * power).find((round) => round >= width)!;
}
