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

/** Returns a function that gives the JSON of one of a column's spellings as a cell, and remembers it. */
export function createCellWriter(column: StoredColumn): (at: number) => string {
  const unreadable = new Set(column.unreadable);
  function write(at: number): string {
    const [spelling, value] = [column.spellings[at]!, column.values[at] ?? null];
    const typed = column.typed?.[at] ?? undefined;
    const members = column.members?.[at]?.length ? column.members[at] : undefined;
    const isUnusual = typed && (typed.value !== value || typed.unit !== undefined);
    // Most distinct spellings are plain numbers, and printing a number is the costly part.
    if (
      typeof value === 'number' &&
      Number.isFinite(value) &&
      !typed &&
      !members &&
      !unreadable.has(at)
    ) {
      const printed = String(value);
      return printed === spelling ? printed : `[${JSON.stringify(spelling)},${printed}]`;
    }
    let cell: StoredCell;
    if (members || unreadable.has(at) || isUnusual)
      cell = [spelling, value, { typed, members, unreadable: unreadable.has(at) || undefined }];
    else if (typed) cell = [spelling, value, typed.type];
    else cell = spelling === String(value ?? '') ? value : [spelling, value];
    return JSON.stringify(cell);
  }
  const written = new Array<string | undefined>(column.spellings.length).fill(undefined);
  return (at) => (written[at] ??= write(at));
}

/** Returns a function that tells whether a spelling of one column and one of another are stored alike. */
export function compareCells(one: StoredColumn, other: StoredColumn) {
  const hasDetails = [one, other].some(
    (each) => each.typed ?? each.members ?? each.unreadable?.length,
  );
  const [writeOne, writeOther] = hasDetails ? [one, other].map(createCellWriter) : [];
  return (at: number, otherAt: number): boolean =>
    one.spellings[at] === other.spellings[otherAt] &&
    one.values[at] === other.values[otherAt] &&
    writeOne?.(at) === writeOther?.(otherAt);
}

/** Joins two columns of the same heading, just as if a builder had been given the rows of both. */
export function appendCells(column: StoredColumn, more: StoredColumn): StoredColumn {
  const isSame = compareCells(column, more);
  const wanted = new Map<string, number[]>();
  more.spellings.forEach((text, at) => wanted.set(text, [...(wanted.get(text) ?? []), at]));
  const known = new Map<number, number>();
  column.spellings.forEach((text, at) => {
    for (const own of wanted.get(text) ?? []) if (isSame(at, own)) known.set(own, at);
  });
  const fresh = [...more.spellings.keys()].filter((own) => !known.has(own));
  const unreadable = new Set(more.unreadable);
  const first = column.spellings.length;
  fresh.forEach((own, at) => known.set(own, first + at));
  const join = <Item>(items: readonly Item[], added: readonly Item[]) =>
    items.concat(fresh.map((own) => added[own]!));
  return {
    ...column,
    spellings: join(column.spellings, more.spellings),
    values: join(column.values, more.values),
    cells: column.cells.concat(more.cells.map((own) => known.get(own)!)),
    ...(column.typed && { typed: join(column.typed, more.typed!) }),
    ...(column.members && { members: join(column.members, more.members!) }),
    ...(column.unreadable && {
      unreadable: column.unreadable.concat(
        fresh.filter((own) => unreadable.has(own)).map((own) => known.get(own)!),
      ),
    }),
  };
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
  const write = createCellWriter(column);
  const cells = new Map<number, StoredCell>();
  const builder = new ColumnBuilder(describeHeading(column));
  for (const row of rows) {
    const at = column.cells[row]!;
    if (!cells.has(at)) cells.set(at, JSON.parse(write(at)) as StoredCell);
    builder.add(cells.get(at)!);
  }
  return builder.build();
}
