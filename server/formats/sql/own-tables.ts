/** Reads values from tables that are laid out as the imported ones were: a column for each header. */
import type { Link } from '@/server/model/conditions/condition';
import { findMainTable, findTable } from '@/server/model/conditions/list-subjects';
import {
  type ColumnSchema,
  findColumn,
  type LocatedColumn,
  type Schema,
  type TableSchema,
} from '@/server/model/schema/schema';
import { listAnswerSpellings, parseYesOrNo } from '@/server/model/values/spellings';
import { atHand, type Joined, type SqlRows } from './conditions';
import { quoteName, textLiteral, untranslatable } from './syntax';
import type { SqlValue } from './values';

/** A row that a link names need not be in its table, so a row may be known by its id alone. */
interface OwnRow {
  readonly table: TableSchema;
  /** The name or alias under which its table is in scope. */
  readonly alias?: string;
  readonly id?: string;
}

export interface OwnNames {
  /** Whether columns go by their headers, as in "Filed on", or by their predicates, as in filed_on. */
  readonly columns: 'headers' | 'predicates';
  /** The name or alias of the table of cases in the user's query, if it is not the imported one. */
  readonly table?: string;
}

export class OwnTables implements SqlRows<OwnRow> {
  /** The columns that have been read, for the comment that tells the user what is expected. */
  readonly used = new Map<TableSchema, Map<string, string>>();
  private aliases = 0;

  constructor(
    readonly schema: Schema,
    private readonly names: OwnNames,
    private readonly nameId: (header: string) => string,
  ) {}

  follow(row: OwnRow, { column: predicate, direction }: Link): Joined<OwnRow> {
    const located = this.locate(predicate);
    const { table, column } = located;
    if (direction === 'to') {
      const { found: id, ...joined } = this.readRaw(row, located);
      const target = findTable(this.schema, column.link, table) ?? table;
      return {
        ...joined,
        where: [...joined.where, `${id} IS NOT NULL`],
        found: { table: target, id },
      };
    }
    const { alias, from } = this.addTable(table);
    const where = `${alias}.${this.nameColumn(located)} = ${this.findId(row)}`;
    return { from, where: [where], found: { table, alias } };
  }

  read(row: OwnRow, predicate: string): Joined<SqlValue> {
    const located = this.locate(predicate);
    const { from, where, found } = this.readRaw(row, located);
    if (located.column.type !== 'set')
      return { from, where, found: convert(found, located.column) };
    const member = `member${++this.aliases}`;
    const members = `unnest(${found}) AS ${member}(value)`;
    return { from: [...from, members], where, found: convert(`${member}.value`, located.column) };
  }

  private locate(predicate: string): LocatedColumn {
    const located = findColumn(this.schema, predicate);
    if (located && !located.table.inferred) return located;
    throw untranslatable(
      `${predicate} is a predicate of plain Prolog, and no column of an imported table`,
    );
  }

  private readRaw(row: OwnRow, located: LocatedColumn): Joined<string> {
    const { table } = located;
    const name = this.nameColumn(located);
    if (row.alias && row.table === table) return atHand(`${row.alias}.${name}`);
    const { alias, from } = this.addTable(table);
    const where = `${this.findId({ table, alias })} = ${this.findId(row)}`;
    return { from, where: [where], found: `${alias}.${name}` };
  }

  private addTable({ name }: TableSchema) {
    const alias = `linked${++this.aliases}`;
    return { alias, from: [`${quoteName(name)} ${alias}`] };
  }

  private findId({ table, alias, id }: OwnRow): string {
    if (id) return id;
    const header = table.idColumn ?? findMainTable(this.schema, table).idColumn;
    if (header === null) throw untranslatable(`the rows of ${table.name} have no ids to link by`);
    return `${alias}.${this.note(table, this.nameId(header), 'id')}`;
  }

  private nameColumn({ table, column }: LocatedColumn): string {
    const name = this.names.columns === 'headers' ? column.header : column.predicate;
    return this.note(table, name, EXPECTED[column.type]);
  }

  private note(table: TableSchema, name: string, expected: string): string {
    const quoted = quoteName(name);
    this.used.set(table, (this.used.get(table) ?? new Map<string, string>()).set(quoted, expected));
    return quoted;
  }
}

const EXPECTED: Readonly<Record<ColumnSchema['type'], string>> = {
  id: 'id',
  category: 'text',
  ordered: 'text',
  text: 'text',
  set: 'text[]',
  number: 'number',
  date: 'date or timestamp',
  time: 'time',
  duration: 'interval',
};

/** Turns a value of the user's column into what a fact holds. */
function convert(sql: string, column: ColumnSchema): SqlValue {
  const { type, values = [], keepsSpellings, idPrefix } = column;
  const number = (text: string): SqlValue => ({ sql: text, type: 'double precision' });
  if (type === 'number') return number(`${sql}::float8`);
  if (type === 'date') return number(`to_char(${sql}::timestamp, 'YYYYMMDD.HH24MISS')::float8`);
  if (type === 'time' || type === 'duration')
    return number(`(extract(epoch FROM ${sql}::interval)::float8 / 3600)`);
  const text = `nullif(btrim(${sql}::text), '')`;
  if (type === 'id')
    return { sql: idPrefix ? `(${textLiteral(idPrefix)} || ${text})` : text, type: 'text' };
  const ignoresCase = type !== 'text' && !keepsSpellings;
  if (!ignoresCase || values.length === 0 || !values.every(parseYesOrNo))
    return { sql: text, type: 'text', ignoresCase };
  // A column of yes and no may well be a boolean in the database.
  const arms = values.map((value) => {
    const spellings = listAnswerSpellings(parseYesOrNo(value)!).map(textLiteral).join(', ');
    return `WHEN lower(${text}) IN (${spellings}) THEN ${textLiteral(value)}`;
  });
  return { sql: `(CASE ${arms.join(' ')} ELSE ${text} END)`, type: 'text' };
}
