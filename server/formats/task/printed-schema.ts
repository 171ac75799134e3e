/**
 * The schema that is printed under rules learned from tables. Each table and each column is one line
 * of JSON in a comment, so plain Prolog ignores it, and `predict` reads a new table by it.
 */
import { z } from 'zod';
import { isCallable, type Clause } from '@/server/logic/term';
import { subterms } from '@/server/logic/terms';
import {
  CLOCK_UNITS,
  COLUMN_TYPES,
  DATE_ORDERS,
  DECIMAL_MARKS,
} from '@/server/model/schema/schema';
import type { ColumnSchema, Schema, TableSchema } from '@/server/model/schema/schema';
import { isMissing } from '@/server/model/values/spellings';
import { makeRefusal } from '../table/refusal';

const HEADING = '% How "precedent predict" reads a table for these rules:';
const ENTRY = /^% (table|column) (\{".*)$/s;
/** Of a column with more values than this, only those that the rules name are printed. */
const MOST_VALUES_PRINTED = 12;

const printedTable = z.object({
  name: z.string(),
  noun: z.string(),
  idColumn: z.string().nullable(),
  sameRowsAs: z.string().optional(),
});
const printedColumn = z.object({
  header: z.string(),
  predicate: z.string(),
  type: z.enum(COLUMN_TYPES),
  unit: z.string().optional(),
  values: z.array(z.string()).optional(),
  keepsSpellings: z.boolean().optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  centuryStart: z.number().int().optional(),
  serialDates: z.boolean().optional(),
  clockUnit: z.enum(CLOCK_UNITS).optional(),
  setSeparator: z.string().min(1).optional(),
  missing: z.array(z.string()).optional(),
  link: z.string().optional(),
});

/** The lines that describe the columns which the rules use. There are none if they use no table. */
export function printSchema({ tables }: Schema, rules: readonly Clause[]): string[] {
  const terms = rules.flatMap(({ body }) => [...subterms(body)]);
  const names = new Set(terms.filter(isCallable).map(({ name }) => name));
  const imported = tables.filter(({ inferred }) => !inferred);
  const listUsed = ({ columns }: TableSchema) => columns.filter((one) => names.has(one.predicate));
  const used = imported.flatMap(listUsed);
  if (used.length === 0) return [];

  function printColumn(column: ColumnSchema): string {
    const { values: all = [], type } = column;
    const isFew = all.length <= MOST_VALUES_PRINTED || type === 'ordered';
    const listed =
      isFew && type !== 'id' ? all : all.filter((value) => names.has(value) || isMissing(value));
    const values = listed.length > 0 ? listed : undefined;
    return `% column ${JSON.stringify(printedColumn.parse({ ...column, values }))}`;
  }
  const isNeeded = (table: TableSchema, index: number) =>
    index === 0 || listUsed(table).length > 0 || used.some(({ link }) => link === table.name);
  const lines = imported
    .filter(isNeeded)
    .flatMap((table) => [
      `% table ${JSON.stringify(printedTable.parse(table))}`,
      ...listUsed(table).map(printColumn),
    ]);
  return [HEADING, ...lines];
}

/** The tables that are printed in a text of rules, the table of cases first. Older rules have none. */
export function readPrintedSchema(text: string, file: string): TableSchema[] {
  const tables: (TableSchema & { columns: ColumnSchema[] })[] = [];
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [, kind, json] = ENTRY.exec(line.trim()) ?? [];
    if (json === undefined) continue;
    const refuse = (why: string) =>
      makeRefusal(
        { file, line: index + 1, column: 1 },
        `This ${kind} cannot be read: ${why}. Correct the line, or remove it.`,
      );
    const parse = <Entry>(shape: z.ZodType<Entry>): Entry => {
      const { data, error } = shape.safeParse(parseJson(json));
      if (!error) return data;
      const [field] = error.issues[0]!.path;
      throw refuse(field ? `its "${String(field)}" is missing or wrong` : 'it is not JSON');
    };
    const table = tables.at(-1);
    if (kind === 'table') tables.push({ ...parse(printedTable), columns: [] });
    else if (table) table.columns.push({ ...parse(printedColumn), role: 'usable' });
    else throw refuse('no table stands above it');
  }
  return tables;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
