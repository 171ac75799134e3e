/**
 * Some content has to stay readable after an erasure, and has no erasable parts: what a release fixed,
 * a learner's result, and tables and facts in the forms of earlier versions. It is rewritten.
 */
import type { Foundation } from '@/server/model/rule-sets/rule-set';
import { type ColumnSchema, findColumn } from '@/server/model/schema/schema';
import type { StoredTable } from '@/server/workspace/data/tables/dataset';
import { describeDataset } from '@/server/workspace/data/tables/describe-dataset';
import type { PhraseFinder } from './mentions';
import type { ErasedSource } from './rows';
import type { IdFinder } from './target';

const listValues = (tables: readonly StoredTable[], predicate: string) =>
  tables
    .flatMap(({ columns }) => columns.filter((column) => column.predicate === predicate))
    .flatMap(({ values, members }) => members?.flat() ?? values);

/** Takes the values that only erased rows had out of a column's known values and its range. */
function forgetValues(column: ColumnSchema, { erased, remaining }: ErasedSource): ColumnSchema {
  const gone = new Set(listValues(erased, column.predicate));
  if (gone.size === 0) return column;
  for (const value of listValues(remaining.tables, column.predicate)) gone.delete(value);
  const { type, values, range } = column;
  // The order of an ordered category decides cases, so its levels stay and are reported.
  const known = type === 'ordered' ? values : values?.filter((value) => !gone.has(value));
  const isRangeGone = range && (gone.has(range.least) || gone.has(range.most));
  return {
    ...column,
    ...(values && { values: known }),
    ...(isRangeGone && {
      range: findColumn(describeDataset(remaining), column.predicate)?.column.range,
    }),
  };
}

/**
 * Returns what a release fixed, without the erased rows' known values and without those rows where
 * they were reference data. The fingerprints stay, so that the digest which was approved still holds.
 */
export function rewriteFoundation(text: string, sources: readonly ErasedSource[], rows: IdFinder) {
  const foundation = JSON.parse(text) as Foundation;
  const tables = foundation.schema.tables.map((table) => ({
    ...table,
    columns: table.columns.map((column) => sources.reduce(forgetValues, column)),
  }));
  let losesRows = false;
  const predicates = foundation.predicates.map((predicate) => ({
    ...predicate,
    fixed: predicate.fixed.map(({ source, clauses }) => {
      const isTable = sources.some(({ stored }) => stored.id === source);
      const kept = isTable ? clauses.filter((fact) => !rows.isSubjectOf(fact)) : clauses;
      losesRows ||= kept.length < clauses.length;
      return { source, clauses: kept };
    }),
  }));
  const schema = { ...foundation.schema, tables };
  return { text: JSON.stringify({ ...foundation, predicates, schema }), losesRows };
}

/** These fields of a learner's result hold words of the program, and never of the data. */
const PROGRAM_WORDS = new Set(['kind', 'rules']);

export function rewriteResult(text: string, values: PhraseFinder): string {
  return JSON.stringify(JSON.parse(text), (field, value: unknown) =>
    typeof value === 'string' && !PROGRAM_WORDS.has(field) ? values.redact(value) : value,
  );
}

/** The source in which earlier versions kept the facts of challenged decisions has a section for each. */
export function rewriteKeptFacts(
  text: string,
  decisions: readonly number[],
  rows: IdFinder,
): string {
  let isErased = false;
  const kept = text.split('\n').filter((line) => {
    const decision = /^% From decision (\d+)$/.exec(line)?.[1];
    if (decision !== undefined) isErased = decisions.includes(Number(decision));
    else if (line === '') isErased = false;
    return !isErased && !(rows.isSubjectOf(line) && line.endsWith(').') && !line.includes(':-'));
  });
  return kept.join('\n');
}
