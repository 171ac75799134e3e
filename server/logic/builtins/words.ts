/** Looking for words and phrases in a text. */
import { isAtomic } from '../facts/value';
import { containsPhrase, getWords, MENTIONS, readPhrase } from '../words/phrases';
import { requireList } from './arguments';
import type { Family } from './builtin';
import { atomicText } from './text';

export const WORDS: Family = {
  [`${MENTIONS}/2`]: (heap, text, phrases) => {
    if (!isAtomic(text)) return false;
    const words = getWords(atomicText(heap, text));
    return requireList(heap, phrases).some((cell) => {
      const phrase = readPhrase(atomicText(heap, cell));
      heap.chargeSize(words.length * phrase.words.length);
      return containsPhrase(words, phrase);
    });
  },
};
