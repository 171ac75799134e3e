import type { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';
import { isConstant } from '@/server/logic/terms';
import { toValue } from '@/server/model/conditions/evaluate-tests';
import type { RowCell, RowReader, StoredValue } from '@/server/model/conditions/row-reader';
import { findColumn, hasFacts, type Schema } from '@/server/model/schema/schema';
import { type Dataset, storedValue } from '@/server/workspace/data/tables/dataset';
import { findRow } from '@/server/workspace/data/tables/related';

export const toStoredValue = (term: Term): StoredValue =>
  isConstant(term) ? toValue(term) : writeTerm(term);

/**
 * Reads rows from the compiled facts, where a row is the number of its id among the constants. A
 * column that is only shown has no facts, and is read from the imported `dataset`.
 */
export function createFactReader(
  knowledge: Knowledge,
  schema: Schema,
  dataset?: Dataset,
): RowReader<number> {
  const { constants } = knowledge;

  function follow(predicate: string, from: 0 | 1): (row: number) => number[] {
    const relation = knowledge.relation(`${predicate}/2`);
    if (!relation) return () => [];
    const others = relation.columns[1 - from]!;
    return (row) => {
      const reached: number[] = [];
      for (const fact of relation.index(from).rowsOf(row)) reached.push(others[fact]!);
      return reached;
    };
  }

  function readShownColumn(tableName: string, header: string): (row: number) => RowCell {
    const table = dataset?.tables.find(({ name }) => name === tableName);
    const column = table?.columns.find(({ name }) => name === header);
    if (!table || !column) return () => undefined;
    return (row) => {
      const at = findRow(table, String(toStoredValue(constants.termOf(row))));
      return at === undefined ? undefined : (storedValue(column, at) ?? undefined);
    };
  }

  return {
    column(predicate) {
      const found = findColumn(schema, predicate);
      if (found && !hasFacts(found.column))
        return readShownColumn(found.table.name, found.column.header);
      const listValues = follow(predicate, 0);
      return (row) => {
        const values = listValues(row).map((value) => toStoredValue(constants.termOf(value)));
        return values.length > 1 ? values : values[0];
      };
    },
    link: ({ column, direction }) => follow(column, direction === 'to' ? 0 : 1),
  };
}
