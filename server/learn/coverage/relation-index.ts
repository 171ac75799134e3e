import { ColumnIndex } from '@/server/logic/facts/column-index';
import { grown } from '@/server/logic/facts/int-list';
import type { FactRelation } from '@/server/logic/facts/relation';
import { TupleSet } from '@/server/logic/facts/tuple-set';
import { small } from '@/server/logic/facts/value';

/** Finds a relation's rows by the values of some of its arguments, the key. */
export interface Index {
  /** The values of each argument. The columns of the key need not be filled in. */
  readonly columns: readonly Int32Array[];
  /** After `find`, the matches are `rows[start]` up to, but without, `rows[end]`. */
  readonly rows: Int32Array;
  readonly start: number;
  readonly end: number;
  /** How many finds had no proper answer: an error, a limit, or a variable left unbound. */
  readonly faults: number;
  /** Gives the number of matches. */
  find(key: Int32Array): number;
}

/** Keys are numbered by arithmetic if their numbers stay below this, and otherwise by hashing. */
const MOST_COMBINATIONS = 2 ** 29;

/** Over stored facts. A key of one argument uses the fact store's own index. */
export class FactIndex implements Index {
  readonly columns: readonly Int32Array[];
  readonly rows: Int32Array;
  start = 0;
  end = 0;
  readonly faults = 0;
  /** The rows by key: by its value if it has one argument, and otherwise by its number. */
  readonly groups: ColumnIndex;
  private readonly parts: readonly ColumnIndex[];
  private readonly hashed: TupleSet | undefined;

  constructor(facts: FactRelation, keyPositions: readonly number[]) {
    const { columns, size } = facts;
    this.columns = columns;
    this.parts = keyPositions.map((position) => facts.index(position));
    const combinations = this.parts.reduce((product, { starts }) => product * starts.length, 1);
    this.hashed = combinations > MOST_COMBINATIONS ? new TupleSet() : undefined;
    if (keyPositions.length === 1) this.groups = this.parts[0]!;
    else {
      const key = new Int32Array(keyPositions.length);
      const numbers = new Int32Array(size);
      for (let row = 0; row < size; row++) {
        for (let at = 0; at < key.length; at++) key[at] = columns[keyPositions[at]!]![row]!;
        this.hashed?.add(key, 0, key.length);
        numbers[row] = this.numberOf(key);
      }
      this.groups = new ColumnIndex(numbers);
    }
    this.rows = this.groups.rows;
  }

  find(key: Int32Array): number {
    const { groups } = this;
    const group = groups.groupOf(key.length === 1 ? key[0]! : this.numberOf(key));
    if (group < 0) return (this.start = this.end = 0);
    this.start = groups.starts[group]!;
    this.end = groups.starts[group + 1]!;
    return this.end - this.start;
  }

  /** As a value. It is -1 for some keys that no row has. */
  private numberOf(key: Int32Array): number {
    const { parts, hashed } = this;
    if (hashed) return small(hashed.find(key, 0, key.length));
    let number = 0;
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at]!;
      const group = part.groupOf(key[at]!);
      if (group < 0) return small(-1);
      number = number * part.starts.length + group;
    }
    return small(number);
  }
}

const withRoom = (items: Int32Array, length: number) =>
  length <= items.length ? items : grown(items, length);

/** For each answer to a call, the values of the arguments outside the key. Undefined is a fault. */
export type PreparedCall = (key: Int32Array) => readonly (readonly number[])[] | undefined;

/** Over a predicate that has to be called. Each key is called once. */
export class CallIndex implements Index {
  readonly columns: Int32Array[];
  rows: Int32Array = new Int32Array(0);
  start = 0;
  end = 0;
  faults = 0;
  private readonly table = new TupleSet();
  private starts: Int32Array = new Int32Array(2);
  private readonly faulty = new Set<number>();

  constructor(
    arity: number,
    private readonly freePositions: readonly number[],
    private readonly call: PreparedCall,
  ) {
    this.columns = Array.from({ length: arity }, () => new Int32Array(0));
  }

  find(key: Int32Array): number {
    const known = this.table.size;
    const group = this.table.add(key, 0, key.length);
    if (group === known) this.remember(group, this.call(key));
    this.start = this.starts[group]!;
    this.end = this.starts[group + 1]!;
    if (this.start === this.end && this.faulty.has(group)) this.faults++;
    return this.end - this.start;
  }

  private remember(group: number, answers: ReturnType<PreparedCall>): void {
    if (!answers) this.faulty.add(group);
    const start = this.starts[group]!;
    const end = start + (answers?.length ?? 0);
    this.starts = withRoom(this.starts, group + 2);
    this.starts[group + 1] = end;
    this.rows = withRoom(this.rows, end);
    for (let row = start; row < end; row++) this.rows[row] = row;
    this.freePositions.forEach((position, at) => {
      const column = (this.columns[position] = withRoom(this.columns[position]!, end));
      answers?.forEach((answer, offset) => (column[start + offset] = answer[at]!));
    });
  }
}

/** Over a test of two bound values that is cheaper to repeat than to remember. */
export class TestIndex implements Index {
  readonly columns = [];
  readonly rows = new Int32Array(1);
  readonly start = 0;
  end = 0;
  readonly faults = 0;

  constructor(private readonly test: (left: number, right: number) => boolean) {}

  find(key: Int32Array): number {
    return (this.end = this.test(key[0]!, key[1]!) ? 1 : 0);
  }
}
