/** Numbers the atoms, strings, floats and large integers of one table of constants. */

import type { Constant } from '../term';
import { IntList } from './int-list';

export const enum AtomicKind {
  Atom,
  String,
  Float,
  /** A safe integer, or else a `bigint`. */
  Integer,
}

export type AtomicContent = string | number | bigint;

export const ABSENT = -1;

/** What an entry costs in the memory budget, in 32-bit cells, beside its text or digits. */
const ENTRY_CELLS = 16;

const bits = new Float64Array(1);
const halves = new Int32Array(bits.buffer);

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hashOfNumber(number: number): number {
  bits[0] = Number.isNaN(number) ? 0 : number;
  return mixed(mixed(mixed(0, halves[1]!), halves[0]!), 0);
}

function hashOfOther(content: string | bigint): number {
  const text = typeof content === 'string' ? content : content.toString(32);
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = mixed(hash, text.charCodeAt(at));
  return hash;
}

function cellsOf(content: string | bigint | undefined): number {
  if (content === undefined) return ENTRY_CELLS;
  return (
    ENTRY_CELLS +
    (typeof content === 'string' ? content.length >> 1 : content.toString(16).length >> 3)
  );
}

export class AtomicTable {
  /** The size of the table in 32-bit cells. */
  cells = 0;
  private kinds: Uint8Array;
  /** Each entry's nearest float, or NaN for text. The array is replaced when the table grows. */
  numbers: Float64Array;
  /** Each entry's text or big integer, which `numbers` cannot hold. */
  readonly others: (string | bigint | undefined)[];
  /** Each entry's term, once it has been asked for. */
  readonly terms: (Constant | undefined)[];
  /**
   * A hash table with open addressing, which is several times faster than a `Map`. A slot is two
   * integers: the hash, and the entry plus one.
   */
  private slots: Int32Array;
  private readonly free = new IntList();

  constructor(copied?: AtomicTable) {
    this.kinds = copied?.kinds.slice() ?? new Uint8Array(4);
    this.numbers = copied?.numbers.slice() ?? new Float64Array(4);
    this.others = copied?.others.slice() ?? [];
    this.terms = copied?.terms.slice() ?? [];
    this.slots = copied?.slots.slice() ?? new Int32Array(16);
  }

  get size(): number {
    return this.others.length;
  }

  findOther(kind: AtomicKind, content: string | bigint): number {
    const { slots } = this;
    const hash = hashOfOther(content);
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1]! - 1;
      if (id === ABSENT) return id;
      if (slots[slot] === hash && this.others[id] === content && this.kindOf(id) === kind)
        return id;
    }
  }

  findNumber(kind: AtomicKind, number: number): number {
    const { slots } = this;
    const hash = hashOfNumber(number);
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1]! - 1;
      if (id === ABSENT) return id;
      if (slots[slot] === hash && Object.is(this.numbers[id], number) && this.kindOf(id) === kind)
        return id;
    }
  }

  kindOf(id: number): AtomicKind {
    return this.kinds[id]!;
  }

  /** Adds a text or a big integer that is not yet in the table. */
  addOther(kind: AtomicKind, content: string | bigint): number {
    const id = this.newEntry(kind, typeof content === 'string' ? NaN : Number(content));
    this.others[id] = content;
    this.enter(id);
    return id;
  }

  addNumber(kind: AtomicKind, number: number): number {
    const id = this.newEntry(kind, number);
    this.cells += ENTRY_CELLS;
    place(this.slots, hashOfNumber(number), id);
    return id;
  }

  /** Frees the entries that are not marked, for their ids to be used again. */
  sweep(marks: Uint8Array): void {
    const { others, terms, free } = this;
    // A stray mark must not bring back a free entry, whose number may since have got another id.
    while (free.length > 0) marks[free.pop()] = 0;
    this.cells = 0;
    this.slots.fill(0);
    for (let id = this.size - 1; id >= 0; id--) {
      if (marks[id] !== 0) this.enter(id);
      else {
        others[id] = terms[id] = undefined;
        free.push(id);
      }
    }
  }

  /** Counts an entry's memory and adds it to the hash table. */
  private enter(id: number): void {
    const other = this.others[id];
    this.cells += cellsOf(other);
    const hash = other === undefined ? hashOfNumber(this.numbers[id]!) : hashOfOther(other);
    place(this.slots, hash, id);
  }

  private newEntry(kind: AtomicKind, number: number): number {
    const id = this.free.length > 0 ? this.free.pop() : this.append();
    this.kinds[id] = kind;
    this.numbers[id] = number;
    return id;
  }

  private append(): number {
    if (this.size === this.kinds.length) this.grow();
    this.terms.push(undefined);
    return this.others.push(undefined) - 1;
  }

  /** Doubles the room for entries, and keeps two slots for each. */
  private grow(): void {
    const { kinds, numbers, slots } = this;
    this.kinds = new Uint8Array(2 * kinds.length);
    this.numbers = new Float64Array(2 * numbers.length);
    this.slots = new Int32Array(2 * slots.length);
    this.kinds.set(kinds);
    this.numbers.set(numbers);
    for (let slot = 0; slot < slots.length; slot += 2) {
      if (slots[slot + 1] !== 0) place(this.slots, slots[slot]!, slots[slot + 1]! - 1);
    }
  }
}

function place(slots: Int32Array, hash: number, id: number): void {
  const mask = slots.length - 1;
  let slot = (hash << 1) & mask;
  while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
  slots[slot] = hash;
  slots[slot + 1] = id + 1;
}
