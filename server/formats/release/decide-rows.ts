/** Decides the rows of a table by an exported release, one piece of the table at a time. */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { type Callable, callable, type Term } from '@/server/logic/term';
import type { ColumnSchema, TableSchema } from '@/server/model/schema/schema';
import { slugify } from '@/server/model/values/headers';
import { tidy } from '@/server/model/values/spellings';
import type { CaseField, CaseSchema } from '@/server/runtime/cases/case-schema';
import { countSubjects } from '@/server/runtime/cases/fields';
import { isRepeated } from '@/server/runtime/cases/known-cases';
import { readId } from '@/server/runtime/cases/read-case';
import { readField } from '@/server/runtime/cases/read-values';
import { decide } from '@/server/runtime/decide';
import { type Decision, refuseFault } from '@/server/runtime/decision';
import type { ReleasedConcept } from '@/server/runtime/open-release';
import { getRowValues, type KnownColumn, type SchemaReading } from '../table/by-schema';
import { type Column, getCellText } from '../table/table';

export interface DecidedRow {
  readonly line: number;
  /** Empty where the row has none. */
  readonly id: string;
  /** A row that cannot be read or decided has an `error` in the place of a decision. */
  readonly decision?: Decision & { readonly reasons?: readonly string[] };
  readonly error?: string;
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** A field that only holds or does not is matched as a category, and is read from its cells later. */
export const toColumn = ({ name, header, slots: [slot] }: CaseField): ColumnSchema => ({
  ...(slot ?? { header, type: 'category' }),
  predicate: name,
  role: 'usable',
});

/** The columns that a table of cases must have. */
export function describeCaseTable(schema: CaseSchema): Pick<TableSchema, 'idColumn' | 'columns'> {
  const wide = schema.consulted.find(({ slots }) => slots.length > 1);
  if (countSubjects(schema.concept) !== 1 || wide) {
    const what = wide
      ? `The rules consult ${wide.predicate}`
      : `A case of ${schema.concept.id} is about several things`;
    throw refuse(
      `${what}, which no column can hold. Decide such cases with the exported JavaScript.`,
    );
  }
  return { idColumn: schema.table?.idColumn ?? null, columns: schema.consulted.map(toColumn) };
}

/** For a file without the schema's own id column. Another column of ids is no stand-in for that one. */
export function findIdColumn({ table: own }: CaseSchema, { table, extra }: SchemaReading) {
  const named = extra.find(({ name }) => ['id', own?.noun].includes(slugify(name)));
  if (named || table.columns.length === 1) return named ?? extra[0];
  return own?.idColumn ? undefined : extra.find(({ type }) => type === 'id');
}

/** An absent column would pass for a missing value in every row, and change outcomes in silence. */
export function refuseAbsentColumns(
  schema: CaseSchema,
  { table, absent }: SchemaReading,
  idColumn?: Column,
) {
  const needsIds = schema.linked.some(
    ({ direction, isConsulted }) => isConsulted && direction === 'from',
  );
  if (needsIds && !idColumn)
    throw refuse(
      `${table.file} lacks the column ${schema.table?.idColumn}, by which linked rows name their case.`,
    );
  if (absent.length === 0) return;
  throw refuse(
    `${table.file} lacks a column for ${absent.map(({ header }) => header).join(', ')}, which the rules consult. Add it, empty where the value is unknown.`,
  );
}

function prepareColumn(known: KnownColumn, field: CaseField, lines: readonly number[]) {
  const { column, unreadable } = known;
  const rows = new Map(unreadable.length > 0 ? lines.map((line, row) => [line, row]) : []);
  const refusals = new Map(
    unreadable.map(({ place, message }) => [column.cells[rows.get(place!.line)!], message]),
  );
  return (subject: Term, row: number): Callable[] => {
    const refusal = refusals.get(column.cells[row]);
    if (refusal !== undefined) throw refuse(refusal);
    if (field.slots.length === 0) return readField(field, subject, [getCellText(column, row)]);
    return getRowValues(known, row).map((value) => callable(field.name, [subject, value]));
  };
}

export function* decideRows(
  { ruleSet, schema, unnamed }: ReleasedConcept,
  { table, known }: SchemaReading,
  { idColumn, withReasons }: { idColumn?: Column; withReasons: boolean },
): Generator<DecidedRow> {
  const readers = known.map((column) => {
    const field = schema.consulted.find(({ name }) => name === column.schema.predicate)!;
    return prepareColumn(column, field, table.lines);
  });
  for (const [row, line] of table.lines.entries()) {
    const id = idColumn ? tidy(getCellText(idColumn, row)) : '';
    try {
      const subject = readId(schema, id || unnamed);
      const facts: Callable[] = [];
      for (const read of readers) facts.push(...read(subject, row));
      const given = { subjects: [subject], facts: isRepeated(schema, subject, facts) ? [] : facts };
      const decision = withReasons
        ? decide(ruleSet, given, { reasons: true, conclusion: false })
        : decide(ruleSet, given);
      refuseFault(decision);
      yield { line, id, decision };
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      yield { line, id, error: error.message };
    }
  }
}
