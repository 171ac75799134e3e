/**
 * A cell as a stored row holds it. Each row is complete by itself, with no dictionary of values beside
 * it, so that erasing a row leaves nothing of it behind.
 */
import type { CellValue, TypedCell } from '@/server/formats/table/table';
import type { StoredColumn } from './dataset';

interface Details {
  readonly typed?: TypedCell;
  readonly members?: readonly string[];
  readonly unreadable?: true;
}

/** The third item is the type alone where the file stated just that, as a workbook does for a number. */
type LongCell = readonly [
  spelling: string,
  value: CellValue | null,
  more?: TypedCell['type'] | Details,
];

/** A cell that is spelled as its value prints is stored as that value, and an empty one as null. */
export type StoredCell = CellValue | null | LongCell;

/** All of a column but its cells. The flags say which of the optional lists it has. */
export interface ColumnHeading extends Omit<
  StoredColumn,
  'spellings' | 'values' | 'cells' | keyof Details
> {
  readonly typed?: true;
  readonly members?: true;
  readonly unreadable?: true;
}

export function describeHeading(column: StoredColumn): ColumnHeading {
  const { spellings: _spellings, values: _values, cells: _cells, ...rest } = column;
  const { typed, members, unreadable } = column;
  const heading = {
    ...rest,
    typed: typed && true,
    members: members && true,
    unreadable: unreadable && true,
  };
  // The fields are sorted, so that a column which has not changed is stored as the same text.
  const fields = Object.entries(heading).sort(([one], [other]) => (one < other ? -1 : 1));
  return Object.fromEntries(fields) as unknown as ColumnHeading;
}

/** Returns the JSON of each of a column's spellings as a cell. */
export function writeCells(column: StoredColumn): string[] {
  const unreadable = new Set(column.unreadable);
  return column.spellings.map((spelling, at) => {
    const value = column.values[at] ?? null;
    const typed = column.typed?.[at] ?? undefined;
    const members = column.members?.[at]?.length ? column.members[at] : undefined;
    let cell: StoredCell;
    if (
      members ||
      unreadable.has(at) ||
      (typed && (typed.value !== value || typed.unit !== undefined))
    )
      cell = [spelling, value, { typed, members, unreadable: unreadable.has(at) || undefined }];
    else if (typed) cell = [spelling, value, typed.type];
    else cell = spelling === String(value ?? '') ? value : [spelling, value];
    return JSON.stringify(cell);
  });
}

/** Collects the cells of a column, row by row, and keeps each distinct one once. */
export class ColumnBuilder {
  private readonly cells: number[] = [];
  private readonly distinct: LongCell[] = [];
  private readonly byValue = new Map<CellValue | null, number>();
  private readonly bySpelling = new Map<string, number>();
  private readonly byJson = new Map<string, number>();

  constructor(private readonly heading: ColumnHeading) {}

  add(cell: StoredCell): void {
    if (typeof cell !== 'object' || cell === null) {
      const at =
        this.byValue.get(cell) ?? this.keep(this.byValue, cell, [String(cell ?? ''), cell]);
      return void this.cells.push(at);
    }
    let at = this.bySpelling.get(cell[0]) ?? this.keep(this.bySpelling, cell[0], cell);
    const known = this.distinct[at]!;
    if (known[1] !== cell[1] || known[2] !== cell[2]) {
      const json = JSON.stringify(cell);
      const isSame = !this.byJson.has(json) && json === JSON.stringify(known);
      if (isSame) this.byJson.set(json, at);
      at = this.byJson.get(json) ?? this.keep(this.byJson, json, cell);
    }
    this.cells.push(at);
  }

  build(): StoredColumn {
    const { typed, members, unreadable, ...rest } = this.heading;
    const details = typed || members || unreadable ? this.distinct.map(readDetails) : [];
    return {
      ...rest,
      spellings: this.distinct.map(([spelling]) => spelling),
      values: this.distinct.map(([, value]) => value),
      cells: this.cells,
      ...(typed && { typed: details.map((one) => one.typed ?? null) }),
      ...(members && { members: details.map((one) => one.members ?? []) }),
      ...(unreadable && { unreadable: details.flatMap((one, at) => (one.unreadable ? at : [])) }),
    };
  }

  private keep<Key>(index: Map<Key, number>, key: Key, cell: LongCell): number {
    index.set(key, this.distinct.length);
    return this.distinct.push(cell) - 1;
  }
}

function readDetails([, value, more = {}]: LongCell): Details {
  return typeof more === 'string' ? { typed: { type: more, value: value as number } } : more;
}

/** Returns a column with only some of its rows, and without the values that only the others had. */
export function selectCells(column: StoredColumn, rows: readonly number[]): StoredColumn {
  const cells = writeCells(column).map((json) => JSON.parse(json) as StoredCell);
  const builder = new ColumnBuilder(describeHeading(column));
  for (const row of rows) builder.add(cells[column.cells[row]!]!);
  return builder.build();
}
