/** Finds phrases among the words of a text. */
import { tokenise } from './tokenise';

/** The predicate that does so. Its name holds the tokeniser's version, so no rule ever changes. */
export const MENTIONS = 'precedent_mentions_v1';

interface Phrase {
  readonly words: readonly string[];
  /** Written with `^` in front: the text must start with the phrase. */
  readonly isAtStart: boolean;
  /** Written with `*` at the end: the last word may go on. */
  readonly isOpenEnded: boolean;
}

export const readPhrase = (text: string): Phrase => ({
  words: tokenise(text),
  isAtStart: text.startsWith('^'),
  isOpenEnded: text.endsWith('*'),
});

export const containsPhrase = (text: readonly string[], phrase: Phrase): boolean =>
  findPhrase(text, phrase) >= 0;

/** The index of the word at which the phrase first starts, or -1. A phrase that has no words is in no text. */
export function findPhrase(text: readonly string[], phrase: Phrase): number {
  const { words, isAtStart, isOpenEnded } = phrase;
  const last = words.length - 1;
  const latestStart = Math.min(text.length - words.length, isAtStart ? 0 : Infinity);
  for (let start = 0; last >= 0 && start <= latestStart; start++) {
    let at = 0;
    while (at < last && text[start + at] === words[at]) at++;
    if (at < last) continue;
    const found = text[start + last]!;
    if (isOpenEnded ? found.startsWith(words[last]!) : found === words[last]) return start;
  }
  return -1;
}

let latest = { text: '', words: [] as readonly string[] };

/** A rule set asks about one text many times in a row, so the words of the latest text are kept. */
export function getWords(text: string): readonly string[] {
  if (latest.text !== text) latest = { text, words: tokenise(text) };
  return latest.words;
}
