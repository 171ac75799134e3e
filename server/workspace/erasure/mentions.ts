/**
 * A case is also given away by a value that only it had, such as a name in a saved search. Values are
 * compared as sequences of words, so that capitals, quotes and escapes make no difference.
 */
import type { StoredTable } from '@/server/workspace/data/tables/dataset';

// The escapes of an address count as gaps, since a saved view is stored as one.
const WORD = /%[0-9A-F]{2}|([\p{L}\p{N}\p{M}]+)/gu;
const ESCAPED_LETTERS = /(?:%[C-F][0-9A-F](?:%[89AB][0-9A-F])+)+/g;

/** Shorter texts, and shorter numbers, occur by chance. */
const FEWEST_LETTERS = 4;
const FEWEST_DIGITS = 7;

function unescapeLetters(text: string): string {
  try {
    return text.includes('%') ? text.replace(ESCAPED_LETTERS, decodeURIComponent) : text;
  } catch {
    return text;
  }
}

interface Word {
  readonly word: string;
  readonly start: number;
  readonly end: number;
}

function splitWords(text: string): Word[] {
  const words: Word[] = [];
  for (const { 1: word, index } of text.matchAll(WORD)) {
    if (word) words.push({ word: word.toLowerCase(), start: index, end: index + word.length });
  }
  return words;
}

/** The form in which a value is looked for: its words in lower case, with a space between them. */
export const toPhrase = (text: string): string =>
  splitWords(text)
    .map(({ word }) => word)
    .join(' ');

export function isTelling(phrase: string): boolean {
  const characters = phrase.replaceAll(' ', '');
  if (/^\p{N}*$/u.test(characters)) return characters.length >= FEWEST_DIGITS;
  // Scripts without capitals, such as Chinese, write a whole name in two or three characters.
  return characters.length >= (/\p{Lo}/u.test(characters) ? 2 : FEWEST_LETTERS);
}

export class PhraseFinder {
  private readonly phrases: ReadonlySet<string>;
  /** For each first word, the numbers of words in the phrases that start with it, longest first. */
  private readonly lengths = new Map<string, number[]>();

  constructor(phrases: Iterable<string>) {
    this.phrases = new Set(phrases);
    for (const phrase of this.phrases) {
      const words = phrase.split(' ');
      const known = new Set(this.lengths.get(words[0]!)).add(words.length);
      this.lengths.set(
        words[0]!,
        [...known].sort((one, other) => other - one),
      );
    }
  }

  *findAll(text: string): Generator<{ phrase: string; start: number; end: number }> {
    if (this.phrases.size === 0) return;
    const words = splitWords(text);
    for (let at = 0; at < words.length; at++) {
      for (const length of this.lengths.get(words[at]!.word) ?? []) {
        const some = words.slice(at, at + length);
        const phrase = some.map(({ word }) => word).join(' ');
        if (this.phrases.has(phrase))
          yield { phrase, start: some[0]!.start, end: some.at(-1)!.end };
      }
    }
  }

  isIn(text: string): boolean {
    return !this.findAll(unescapeLetters(text)).next().done;
  }

  /** Puts the word `erased` in the place of each phrase. It is also an atom, so a clause stays readable. */
  redact(text: string): string {
    let [redacted, done] = ['', 0];
    for (const { start, end } of this.findAll(text)) {
      if (start >= done) redacted += `${text.slice(done, start)}erased`;
      done = Math.max(done, end);
    }
    return redacted + text.slice(done);
  }
}

/** Whether any text inside some JSON passes a test. */
export function someText(value: unknown, test: (text: string) => boolean): boolean {
  if (typeof value === 'string') return test(value);
  if (typeof value !== 'object' || value === null) return false;
  return Object.values(value).some((inner) => someText(inner, test));
}

/** The words of a longer text that look like names or references: those with a capital or a digit. */
function listNames(text: string): string[] {
  const words = splitWords(text);
  const startsSentence = (start: number) =>
    /(^|[.!?])\s*$/.test(text.slice(Math.max(0, start - 4), start));
  return words
    .filter(({ start, end }) => {
      const written = text.slice(start, end);
      const isName = /^\p{Lu}/u.test(written) && (words.length <= 3 || !startsSentence(start));
      return isName || /.\p{Lu}|\p{N}/u.test(written);
    })
    .map(({ word }) => word);
}

/** The texts of some tables' cells. Of quantities, only whole numbers can be references, as a phone number is. */
export function* listCellTexts(tables: readonly StoredTable[]): Generator<string> {
  for (const { type, spellings, values, members } of tables.flatMap(({ columns }) => columns)) {
    const isTime = type === 'date' || type === 'time' || type === 'duration';
    for (const [at, value] of values.entries()) {
      if (typeof value !== 'number') yield spellings[at]!;
      else if (!isTime && Number.isInteger(value)) yield String(value);
      yield* members?.[at] ?? [];
    }
  }
}

/**
 * Lists the phrases that give the erased cases away: their values that no `kept` text equals, and the
 * names inside those values that no kept text contains.
 */
export function findTellingPhrases(erased: Iterable<string>, kept: Iterable<string>): string[] {
  const [values, names] = [new Set<string>(), new Set<string>()];
  for (const text of erased) {
    const phrase = toPhrase(text);
    if (isTelling(phrase)) values.add(phrase);
    if (phrase.includes(' ')) for (const name of listNames(text).filter(isTelling)) names.add(name);
  }
  if (values.size + names.size === 0) return [];
  for (const text of kept) {
    const words = splitWords(text).map(({ word }) => word);
    values.delete(words.join(' '));
    for (const word of words) names.delete(word);
  }
  return [...new Set([...values, ...names])];
}
