import { countBits, type BitSet } from '../../coverage/bit-set';
import type { TupleFrame } from '../refinements/frame';

const NONE = new Int32Array(0);

/**
 * Some rows of a frame, kept as their words that are not empty, for counting examples fast. It is
 * loaded again for every partial rule, and reuses its memory.
 */
export class ExampleCounter {
  length = 0;
  private places = NONE;
  private words = NONE;
  private members = NONE;
  private ends: Int32Array | undefined;

  /** Loads the rows that are inside `mask`, or those that are outside it. */
  load(frame: TupleFrame, { words }: BitSet, { words: mask }: BitSet, side: 'in' | 'out'): this {
    if (this.words.length < words.length) {
      this.places = new Int32Array(2 * words.length);
      this.words = new Int32Array(2 * words.length);
    }
    const ends = (this.ends = frame.ends?.words);
    const flip = side === 'in' ? 0 : -1;
    let length = 0;
    let carry = 0;
    for (let at = 0; at < words.length; at++) {
      const word = words[at]! & (mask[at]! ^ flip);
      if (word === 0 && carry === 0) continue;
      this.places[length] = at;
      this.words[length++] = word;
      if (!ends) continue;
      const inner = ~ends[at]!;
      carry = ((word & inner) | (inner & ~((word & inner) + inner + carry))) >>> 31;
    }
    this.length = length;
    return this;
  }

  /**
   * How many examples have a row that is both here and in `passing`. Adding ones to all but the
   * last row of each example carries into that last row exactly when an earlier one passes.
   */
  count({ words: passing }: BitSet): number {
    const { places, words, ends, length } = this;
    let count = 0;
    if (!ends) {
      for (let at = 0; at < length; at++) count += countBits(words[at]! & passing[places[at]!]!);
      return count;
    }
    for (let at = 0, carry = 0; at < length; at++) {
      const place = places[at]!;
      const word = words[at]! & passing[place]!;
      const last = ends[place]!;
      const earlier = word & ~last;
      const sum = (earlier + ~last + carry) | 0;
      carry = (earlier | (~last & ~sum)) >>> 31;
      count += countBits((sum | word) & last);
    }
    return count;
  }

  isWithin({ words: passing }: BitSet): boolean {
    const { places, words, length } = this;
    for (let at = 0; at < length; at++) if (words[at]! & ~passing[places[at]!]!) return false;
    return true;
  }

  /**
   * Lists the loaded rows in ascending order. The array is reused, so it is valid only until the
   * next load.
   */
  rows(): Int32Array {
    const { places, words, length } = this;
    if (this.members.length < 32 * length) this.members = new Int32Array(64 * length);
    const { members } = this;
    let found = 0;
    for (let at = 0; at < length; at++) {
      const last = (places[at]! << 5) + 31;
      for (let word = words[at]!; word !== 0; word &= word - 1)
        members[found++] = last - Math.clz32(word & -word);
    }
    return members.subarray(0, found);
  }
}
