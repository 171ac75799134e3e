import type { Projection } from '@/server/workspace/core/projection';

/** Computes the 32-bit FNV-1a hash of a text. */
function hashOf(text: string, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

// The top 22 bits of a hash choose a word, and the other ten choose two bits in that word.
const WORDS = 2 ** 22;
const bitsOf = (hash: number) => (1 << hash) | (1 << (hash >>> 5));

/**
 * A Bloom filter of projection entries, in 16 MB. It may report an entry that was never added, but
 * it never misses one that was.
 */
export class BloomFilter {
  private readonly words = new Int32Array(WORDS);

  mayHave({ name }: Projection, key: string): boolean {
    return this.holds(hashOf(key, hashOf(name)));
  }

  /** Adds an entry, and returns true if it was certainly not there before. */
  add({ name }: Projection, key: string): boolean {
    const hash = hashOf(key, hashOf(name));
    if (this.holds(hash)) return false;
    this.words[hash >>> 10]! |= bitsOf(hash);
    return true;
  }

  private holds(hash: number): boolean {
    return (this.words[hash >>> 10]! & bitsOf(hash)) === bitsOf(hash);
  }
}
