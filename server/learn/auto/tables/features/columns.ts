/** Reads the usable columns of a table's rows out of the facts. */
import type { Value } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import { atom } from '@/server/logic/term';
import type { ColumnSubject } from '@/server/model/conditions/condition';
import { prepareSubject } from '@/server/model/conditions/evaluate';
import { toValue } from '@/server/model/conditions/evaluate-tests';
import { listSubjects } from '@/server/model/conditions/list-subjects';
import type { RowCell, RowReader, StoredValue } from '@/server/model/conditions/row-reader';
import { listColumns } from '@/server/model/conditions/subjects';
import { findColumn, isQuantity } from '@/server/model/schema/schema';
import type { ColumnSchema, Schema, TableSchema } from '@/server/model/schema/schema';
import { toConstant } from '@/server/model/values/read-value';
import { findDependentPredicates } from '../../../dependencies';
import { pickValues, type Measure } from './feature';

export interface ColumnCells {
  readonly subject: ColumnSubject;
  readonly column: ColumnSchema;
  readonly cells: readonly RowCell[];
}

/** The tables of a knowledge base, as far as rules may use them. A row is known by its id's value. */
export class FactTables implements RowReader<Value> {
  private readonly barred: ReadonlySet<string>;

  constructor(
    private readonly knowledge: Knowledge,
    readonly schema: Schema,
  ) {
    const unusable = schema.tables.flatMap(({ columns }) =>
      columns.filter(({ role }) => role !== 'usable').map(({ predicate }) => predicate),
    );
    // A column without facts may share its predicate with a usable one.
    const barred = unusable.filter((one) => findColumn(schema, one)?.column.role !== 'usable');
    this.barred = findDependentPredicates(
      knowledge,
      barred.map((predicate) => `${predicate}/2`),
    );
  }

  /** A column is not usable if it is calculated from a protected one, or if its facts were withheld. */
  isUsable(predicate: string): boolean {
    return !this.barred.has(`${predicate}/2`) && this.knowledge.defines(`${predicate}/2`);
  }

  /** The rows' own columns, and those of the rows that they link to. */
  readColumns(tables: readonly TableSchema[], row: string, ids: Int32Array): ColumnCells[] {
    const { schema } = this;
    const subjects = tables
      .flatMap((table) => listSubjects(schema, table, row))
      .filter((one) => one.kind === 'column');
    const distinct = new Map(subjects.map((one) => [listColumns([one]).join(), one]));
    return [...distinct.values()].flatMap((subject) => {
      const { column } = findColumn(schema, subject.column)!;
      const isName = column.type === 'id' || column.link !== undefined;
      if (isName || !listColumns([subject]).every((one) => this.isUsable(one))) return [];
      const read = prepareSubject(subject, { schema, reader: this, row });
      const cells = new Array<RowCell>(ids.length);
      for (let at = 0; at < ids.length; at++) cells[at] = read(ids[at]!);
      return [{ subject, column, cells }];
    });
  }

  column(predicate: string): (row: Value) => RowCell {
    const { constants } = this.knowledge;
    const facts = this.knowledge.relation(`${predicate}/2`);
    if (!facts) return () => undefined;
    const [rows, values] = [facts.columns[0]!, facts.columns[1]!];
    const decode = (at: number): StoredValue => {
      const number = constants.numberOf(values[at]!);
      return Number.isNaN(number) ? toValue(constants.constantOf(values[at]!)) : number;
    };
    const isSet = findColumn(this.schema, predicate)?.column.type === 'set';
    let next = 0;
    return (row) => {
      // Rows are mostly asked for in the order of their table, which needs no index.
      if (!isSet && rows[next] === row) return decode(next++);
      const found = facts.index(0).rowsOf(row);
      if (isSet) return Array.from(found, decode);
      if (found.length === 0) return undefined;
      next = found[0]! + 1;
      return decode(found[0]!);
    };
  }

  link({ column, direction }: ColumnSubject['links'][number]): (row: Value) => Value[] {
    const facts = this.knowledge.relation(`${column}/2`);
    if (!facts) return () => [];
    const near = direction === 'to' ? 0 : 1;
    const far = facts.columns[1 - near]!;
    return (row) => Array.from(facts.index(near).rowsOf(row), (at) => far[at]!);
  }
}

const SCALES = { number: 'number', date: 'date', time: 'hours', duration: 'hours' } as const;

/** Undefined for a text or a set. Dates become whole days, so that no rule turns on a time of day. */
export function measureColumn({ subject, column, cells }: ColumnCells): Measure | undefined {
  const { type, unit } = column;
  if (type === 'text' || type === 'set') return undefined;
  const values = new Float64Array(cells.length);
  const common = {
    subject,
    type,
    unit,
    extraBits: subject.links.length,
    compute: (cases: Int32Array) => pickValues(values, cases),
  };
  // A number that is only ever 0 or 1 says yes or no, so a rule names its value.
  const isFlag =
    type === 'number' && cells.every((cell) => cell === undefined || cell === 0 || cell === 1);
  if (isQuantity(type) && !isFlag) {
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      values[at] = typeof cell !== 'number' ? NaN : type === 'date' ? Math.floor(cell) : cell;
    }
    return { ...common, scale: SCALES[type as keyof typeof SCALES] };
  }
  const names = type === 'ordered' ? (column.values ?? []) : listByFrequency(cells);
  const indexes = new Map<RowCell, number>(names.map((name, at) => [name, at]));
  for (let at = 0; at < cells.length; at++) values[at] = indexes.get(cells[at]) ?? NaN;
  return type === 'ordered'
    ? { ...common, scale: 'rank', names: names.map((name) => atom(String(name))) }
    : { ...common, names: names.map(toConstant) };
}

function listByFrequency(cells: readonly RowCell[]): StoredValue[] {
  const counts = new Map<StoredValue, number>();
  for (const cell of cells)
    if (cell !== undefined && typeof cell !== 'object')
      counts.set(cell, (counts.get(cell) ?? 0) + 1);
  return [...counts.keys()].sort((one, other) => counts.get(other)! - counts.get(one)!);
}
