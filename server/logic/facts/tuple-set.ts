import { IntList } from './int-list';

function hashOf(items: Int32Array, from: number, to: number): number {
  let hash = to - from;
  for (let i = from; i < to; i++) {
    hash = Math.imul(hash ^ items[i]!, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Tuples of integers, of any length, each stored once and numbered from 0 in order of arrival. */
export class TupleSet {
  size = 0;
  private readonly pool = new IntList();
  private readonly starts = new IntList();
  /** Open addressing. A slot is two integers: the hash, and the id plus one. */
  private slots = new Int32Array(16);

  constructor() {
    this.starts.push(0);
  }

  /** Integers in use, for the memory budget. */
  get cells(): number {
    return this.pool.length + this.size + this.slots.length;
  }

  /** All the tuples, end to end. The array is replaced when the set grows. */
  get items(): Int32Array {
    return this.pool.items;
  }

  /** All the tuples, without a copy. */
  view(): Int32Array {
    return this.pool.view();
  }

  startOf(id: number): number {
    return this.starts.items[id]!;
  }

  lengthOf(id: number): number {
    return this.starts.items[id + 1]! - this.starts.items[id]!;
  }

  at(id: number, position: number): number {
    return this.pool.items[this.starts.items[id]! + position]!;
  }

  /** The id of the tuple `items[from..to)`, or -1. */
  find(items: Int32Array, from: number, to: number): number {
    return this.slots[this.slotOf(items, from, to, hashOf(items, from, to)) + 1]! - 1;
  }

  /**
   * Adds the tuple `items[from..to)` if it is new, which the caller can tell from `size`, and
   * returns its id.
   */
  add(items: Int32Array, from: number, to: number): number {
    const hash = hashOf(items, from, to);
    const slot = this.slotOf(items, from, to, hash);
    const { slots, pool } = this;
    if (slots[slot + 1] !== 0) return slots[slot + 1]! - 1;
    for (let i = from; i < to; i++) pool.push(items[i]!);
    this.starts.push(pool.length);
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    if (this.size * 3 > slots.length) this.rehash();
    return this.size - 1;
  }

  private slotOf(items: Int32Array, from: number, to: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1]! - 1;
      if (id < 0 || (slots[slot] === hash && this.equals(id, items, from, to))) return slot;
    }
  }

  private equals(id: number, items: Int32Array, from: number, to: number): boolean {
    if (this.lengthOf(id) !== to - from) return false;
    const stored = this.pool.items;
    let at = this.starts.items[id]!;
    for (let i = from; i < to; i++) if (stored[at++] !== items[i]) return false;
    return true;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.slots = slots;
  }
}
