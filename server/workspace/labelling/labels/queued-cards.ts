/** The card of a case that came from a decision with values of its own, laid out as a table's row is. */
import { writeTerm } from '@/server/logic/syntax/write';
import { type Callable, getArguments, getPredicate, type Term } from '@/server/logic/term';
import { equal, isConstant } from '@/server/logic/terms';
import {
  findArgumentColumn,
  hasFacts,
  type ColumnSchema,
  type Schema,
  type TableSchema,
} from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { parseQueuedFacts, type QueuedFacts } from '@/server/workspace/data/knowledge/queued-facts';

const ROWS_SHOWN = 20;

export function describeQueuedCase(schema: Schema, phrasebook: Phrasebook, kept: QueuedFacts) {
  const { subjects, facts } = parseQueuedFacts(kept);
  const isSubject = (row: Term) => subjects.length === 1 && equal(row, subjects[0]!);
  const own = new Map<TableSchema, Callable[]>();
  const linked = new Map<TableSchema, Map<string, Callable[]>>();
  const loose: Callable[] = [];
  for (const fact of facts) {
    const table = findArgumentColumn(schema, { predicate: getPredicate(fact), position: 1 })?.table;
    const row = getArguments(fact)[0]!;
    if (!table) loose.push(fact);
    else if (isSubject(row)) own.set(table, [...(own.get(table) ?? []), fact]);
    else {
      const rows = linked.get(table) ?? new Map<string, Callable[]>();
      linked.set(table, rows.set(writeTerm(row), [...(rows.get(writeTerm(row)) ?? []), fact]));
    }
  }
  return {
    fields: [...own].flatMap(([table, stated]) =>
      listGivenColumns(table).map((column) => ({
        column: column.predicate,
        name: column.header,
        value: formatCell(column, stated),
        isText: column.type === 'text',
      })),
    ),
    related: [...linked].map(([table, rows]) => {
      const columns = listGivenColumns(table).filter(({ link }) => !link);
      return {
        title: table.name,
        columns: columns.map(({ header }) => header),
        columnIds: columns.map(({ predicate }) => predicate),
        rows: [...rows.values()]
          .slice(0, ROWS_SHOWN)
          .map((stated) => columns.map((column) => formatCell(column, stated))),
        more: Math.max(0, rows.size - ROWS_SHOWN),
      };
    }),
    facts: loose.map((fact) => phrasebook.goal(fact)),
    moreFacts: false,
  };
}

const listGivenColumns = ({ columns }: TableSchema) =>
  columns.filter((column) => hasFacts(column) && !column.formula);

function formatCell(column: ColumnSchema, facts: readonly Callable[]): string | null {
  const values = facts
    .filter(({ name }) => name === column.predicate)
    .map((fact) => getArguments(fact)[1]!);
  const texts = values.map((value) =>
    isConstant(value) ? formatValue(column, value) : writeTerm(value),
  );
  return texts.join(', ') || null;
}
