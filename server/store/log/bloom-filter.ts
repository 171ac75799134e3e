import type { Projection } from '@/server/workspace/core/projection';

/** FNV-1a. */
function hashOf(text: string, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

// The top 22 bits of a hash choose a word, and the other ten two bits in it.
const WORDS = 2 ** 22;
const bitsOf = (hash: number) => (1 << hash) | (1 << (hash >>> 5));

/** A Bloom filter of entries, in 16 MB. It may take an entry for a member, but never misses one. */
export class BloomFilter {
  private readonly words = new Int32Array(WORDS);

  mayHave({ name }: Projection, key: string): boolean {
    return this.holds(hashOf(key, hashOf(name)));
  }

  /** Says whether the entry is surely new. */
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
