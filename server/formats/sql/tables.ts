import type { FactRelation } from '@/server/logic/facts/relation';
import type { Knowledge } from '@/server/logic/knowledge';
import { getSchema } from '@/server/model/schema/get-schema';
import { findArgumentColumn, isQuantity } from '@/server/model/schema/schema';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { splitPredicate } from '@/server/logic/term';
import { replaceTable } from './replace';
import { comment, Names, SCHEMA, SYSTEM_COLUMNS } from './syntax';
import { literal, type SqlType, inferSqlType, widen } from './values';

export interface FactTable {
  readonly predicate: string;
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly type: SqlType }[];
  readonly relation: FactRelation;
}

const ROWS_PER_INSERT = 500;

export const columnName = (variable: string): string =>
  variable.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, '_').toLowerCase();

/** One table for each predicate that facts alone define, made when a rule first consults it. */
export class FactTables {
  private readonly tables = new Map<string, FactTable>();
  private readonly names = new Names();

  constructor(
    private readonly knowledge: Knowledge,
    private readonly phrasebook: Phrasebook,
  ) {}

  of(predicate: string): FactTable | undefined {
    const relation = this.knowledge.relation(predicate);
    if (!relation || this.tables.has(predicate)) return this.tables.get(predicate);
    const { variables } = this.phrasebook.template(predicate);
    const own = new Names(SYSTEM_COLUMNS);
    const columns = relation.columns.map((_, at) => {
      let type: SqlType | undefined;
      for (const value of relation.index(at).values())
        type = widen(type, inferSqlType(this.knowledge.constants.termOf(value)));
      const name = own.claim(columnName(variables[at] ?? ''));
      // With no facts and no schema to go by, it has to hold anything.
      return { name, type: this.findImportedType(predicate, at, type) ?? type ?? 'jsonb' };
    });
    const name = `${SCHEMA}.${this.names.claim(splitPredicate(predicate).name)}`;
    this.tables.set(predicate, { predicate, name, columns, relation });
    return this.tables.get(predicate);
  }

  /** An imported column of numbers keeps one type, whichever numbers it happens to hold today. */
  private findImportedType(predicate: string, position: number, seen: SqlType | undefined) {
    const found = findArgumentColumn(getSchema(this.knowledge), { predicate, position: 1 });
    if (!found || found.table.inferred) return undefined;
    const type = position === 1 && isQuantity(found.column.type) ? 'double precision' : 'text';
    return widen(seen, type);
  }

  /** The statements that make the tables, and fill those whose predicate `isFilled`. */
  statements(isFilled: (predicate: string) => boolean): string[] {
    return [...this.tables.values()].map((table) => {
      const { predicate, name, columns } = table;
      const create = [
        `CREATE TABLE ${name} (${columns.map((column) => `${column.name} ${column.type}`).join(', ')});`,
        ...columns.slice(0, 1).map((first) => `CREATE INDEX ON ${name} (${first.name});`),
      ].join('\n');
      const inserts = isFilled(predicate) ? [...this.inserts(table)] : undefined;
      const sentence = comment(plainSentence(this.phrasebook.predicate(predicate)));
      return `${sentence}\n${replaceTable(name, create, inserts)}`;
    });
  }

  private *inserts({ name, columns, relation }: FactTable): Generator<string> {
    if (columns.length === 0 && relation.size > 0) yield `INSERT INTO ${name} DEFAULT VALUES;`;
    for (let first = 0; columns.length > 0 && first < relation.size; first += ROWS_PER_INSERT) {
      const rows = Array.from(
        { length: Math.min(ROWS_PER_INSERT, relation.size - first) },
        (_, offset) =>
          relation
            .row(first + offset)
            .map(
              (value, at) => literal(this.knowledge.constants.termOf(value), columns[at]!.type).sql,
            ),
      );
      yield `INSERT INTO ${name} VALUES\n${rows.map((row) => `  (${row.join(', ')})`).join(',\n')};`;
    }
  }
}
