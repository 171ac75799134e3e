/**
 * What the schema tells a learner about a task's tables: which columns a rule may test, and which
 * arguments hold the same kind of thing. The command and the app both learn through this file, so a
 * table gives the same rules in each.
 */
import type { Knowledge } from '@/server/logic/knowledge';
import { findArgumentColumn, hasFacts } from '@/server/model/schema/schema';
import type { LocatedColumn, Schema, TableSchema } from '@/server/model/schema/schema';
import { findDependentPredicates } from '../dependencies';

/** The first examples are enough to tell which table the cases are rows of. */
const CASES_TRIED = 32;

/** Finds the column that a predicate such as `colour/2` stands for. */
export const findPredicateColumn = (schema: Schema, predicate: string): LocatedColumn | undefined =>
  findArgumentColumn(schema, { predicate, position: 1 });

const listImported = ({ tables }: Schema) => tables.filter(({ inferred }) => !inferred);

/**
 * The predicates that no learned rule may call. Free text and ids that link to nothing would only
 * name single cases. A protected column must not enter a rule, even through a helper.
 */
export function listBarredPredicates(knowledge: Knowledge, schema: Schema): Set<string> {
  const columns = listImported(schema).flatMap((table) => table.columns.filter(hasFacts));
  const select = (isBarred: (column: (typeof columns)[number]) => boolean) =>
    columns.filter(isBarred).map(({ predicate }) => `${predicate}/2`);
  return new Set([
    ...select(({ type, link }) => link === undefined && (type === 'text' || type === 'id')),
    ...findDependentPredicates(
      knowledge,
      select(({ role }) => role === 'protected'),
    ),
  ]);
}

/**
 * Says which arguments of the imported tables' facts are of one type, by giving each a key. Plain
 * Prolog has no such keys: its types are inferred from its values.
 */
export class TableTypes {
  private readonly tables: readonly TableSchema[];
  /** The tables whose rows are the cases. Later imports may add rows or columns to the first. */
  readonly caseTables: TableSchema[] = [];

  /** `head` has, for each argument of the target, its value in each example. */
  constructor(
    knowledge: Knowledge,
    private readonly schema: Schema,
    head: readonly Int32Array[],
  ) {
    this.tables = listImported(schema);
    const cases = head.length === 1 ? head[0]!.subarray(0, CASES_TRIED) : new Int32Array();
    const holdsCases = ({ columns }: TableSchema) =>
      columns.filter(hasFacts).some(({ predicate }) => {
        const rows = knowledge.relation(`${predicate}/2`)?.index(0);
        return rows && cases.some((id) => rows.groupOf(id) >= 0);
      });
    // Order 7 is not customer 7, so a table that is linked with the cases holds other things.
    for (const table of this.tables.filter(holdsCases)) {
      if (!this.caseTables.some((other) => areLinked(table, other))) this.caseTables.push(table);
    }
  }

  /** The key of the cases' type, if they are the rows of an imported table. */
  get caseKey(): string | undefined {
    return this.caseTables.length > 0 ? 'cases' : undefined;
  }

  /** The key of one argument of a predicate, if that is a column of an imported table. */
  findKey(predicate: string, position: number): string | undefined {
    const found = findPredicateColumn(this.schema, predicate);
    if (!found || found.table.inferred) return undefined;
    if (position === 0) return this.findRowKey(found.table);
    const linked = this.findTable(found.column.link);
    return linked ? this.findRowKey(linked) : `values of ${predicate}`;
  }

  private findTable(name: string | undefined): TableSchema | undefined {
    return this.tables.find((table) => table.name === name);
  }

  private findRowKey(table: TableSchema): string {
    const original = this.findTable(table.sameRowsAs);
    if (original && original !== table) return this.findRowKey(original);
    return this.caseTables.includes(table) ? 'cases' : `rows of ${table.idPrefix ?? table.name}`;
  }
}

/** Whether a column of either table holds the ids of the other. */
export function areLinked(one: TableSchema, other: TableSchema): boolean {
  const linksTo = (from: TableSchema, to: TableSchema) =>
    from.columns.some(({ link }) => link === to.name);
  return linksTo(one, other) || linksTo(other, one);
}
