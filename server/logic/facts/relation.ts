import { ColumnIndex } from './column-index';
import { IntList } from './int-list';
import type { Value } from './value';

/** Ground facts of one predicate, a column for each argument. Rows keep their order and repeats. */
export class FactRelation {
  private readonly indexes: (ColumnIndex | undefined)[];

  /**
   * The columns are not copied, and must not change. A relation with no columns must be given its
   * size.
   */
  constructor(
    readonly columns: readonly Int32Array[],
    readonly size = columns[0]?.length ?? 0,
  ) {
    this.indexes = columns.map(() => undefined);
  }

  static concatenate(arity: number, parts: readonly FactRelation[]): FactRelation {
    if (parts.length === 1) return parts[0]!;
    const size = parts.reduce((sum, part) => sum + part.size, 0);
    const columns = Array.from({ length: arity }, (_, position) => {
      const column = new Int32Array(size);
      let row = 0;
      for (const part of parts) {
        column.set(part.columns[position]!, row);
        row += part.size;
      }
      return column;
    });
    return new FactRelation(columns, size);
  }

  get arity(): number {
    return this.columns.length;
  }

  /** Returns a column's index, which is built on first use. */
  index(position: number): ColumnIndex {
    return (this.indexes[position] ??= new ColumnIndex(this.columns[position]!));
  }

  row(row: number): Value[] {
    return this.columns.map((column) => column[row]!);
  }
}

export class RelationBuilder {
  size = 0;
  private readonly columns: IntList[];

  constructor(arity: number) {
    this.columns = Array.from({ length: arity }, () => new IntList());
  }

  /** Adds a row made of the first `arity` values. */
  add(values: ArrayLike<Value>): void {
    const { columns } = this;
    for (let position = 0; position < columns.length; position++) {
      columns[position]!.push(values[position]!);
    }
    this.size++;
  }

  build(): FactRelation {
    return new FactRelation(
      this.columns.map((column) => column.toArray()),
      this.size,
    );
  }
}
