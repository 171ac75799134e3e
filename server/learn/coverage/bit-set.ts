export function countBits(word: number): number {
  let sums = word - ((word >>> 1) & 0x55555555);
  sums = (sums & 0x33333333) + ((sums >>> 2) & 0x33333333);
  return Math.imul((sums + (sums >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A set of the numbers below `size`. Only `add` and `addRange` change it. */
export class BitSet {
  constructor(
    readonly size: number,
    readonly words = new Int32Array((size + 31) >>> 5),
  ) {}

  static of(size: number, members: Iterable<number>): BitSet {
    const set = new BitSet(size);
    for (const member of members) set.add(member);
    return set;
  }

  static full(size: number): BitSet {
    const set = new BitSet(size);
    set.addRange(0, size);
    return set;
  }

  has(member: number): boolean {
    return (this.words[member >>> 5]! & (1 << member)) !== 0;
  }

  add(member: number): void {
    this.words[member >>> 5]! |= 1 << member;
  }

  /** Adds `from` and all after it up to, but without, `to`. */
  addRange(from: number, to: number): void {
    if (from >= to) return;
    const first = from >>> 5;
    const last = (to - 1) >>> 5;
    const tail = -1 >>> (31 - ((to - 1) & 31));
    if (first === last) {
      this.words[first]! |= (-1 << from) & tail;
      return;
    }
    this.words[first]! |= -1 << from;
    this.words.fill(-1, first + 1, last);
    this.words[last]! |= tail;
  }

  copy(): BitSet {
    return new BitSet(this.size, this.words.slice());
  }

  and({ words: other }: BitSet): BitSet {
    const words = this.words.slice();
    for (let at = 0; at < words.length; at++) words[at]! &= other[at]!;
    return new BitSet(this.size, words);
  }

  or({ words: other }: BitSet): BitSet {
    const words = this.words.slice();
    for (let at = 0; at < words.length; at++) words[at]! |= other[at]!;
    return new BitSet(this.size, words);
  }

  without({ words: other }: BitSet): BitSet {
    const words = this.words.slice();
    for (let at = 0; at < words.length; at++) words[at]! &= ~other[at]!;
    return new BitSet(this.size, words);
  }

  complement(): BitSet {
    return BitSet.full(this.size).without(this);
  }

  count(): number {
    const { words } = this;
    let count = 0;
    for (let at = 0; at < words.length; at++) count += countBits(words[at]!);
    return count;
  }

  /** The size of the intersection, without building it. */
  countShared({ words: other }: BitSet): number {
    const { words } = this;
    let count = 0;
    for (let at = 0; at < words.length; at++) count += countBits(words[at]! & other[at]!);
    return count;
  }

  isEmpty(): boolean {
    const { words } = this;
    for (let at = 0; at < words.length; at++) if (words[at] !== 0) return false;
    return true;
  }

  equals({ words: other }: BitSet): boolean {
    const { words } = this;
    for (let at = 0; at < words.length; at++) if (words[at] !== other[at]) return false;
    return true;
  }

  /** Equal sets have equal hashes. */
  hash(): number {
    const { words } = this;
    let hash = 0;
    for (let at = 0; at < words.length; at++) {
      hash = Math.imul(hash ^ words[at]!, 0x9e3779b1) + at;
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** Lists the members in ascending order. */
  members(): Int32Array {
    const { words } = this;
    const members = new Int32Array(this.count());
    let found = 0;
    for (let at = 0; at < words.length; at++) {
      for (let word = words[at]!; word !== 0; word &= word - 1) {
        members[found++] = (at << 5) + 31 - Math.clz32(word & -word);
      }
    }
    return members;
  }
}
