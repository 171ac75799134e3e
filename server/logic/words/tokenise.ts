/** Splits text into words, in the same way on every JavaScript engine. */
import { CHARACTER_CLASSES, PLAIN_FORMS } from './characters';

type CharacterClass = keyof typeof CHARACTER_CLASSES | 'letter';

const PLAIN = new Map(
  PLAIN_FORMS.flatMap(({ plain, characters }) => [...characters].map((one) => [one, plain])),
);

function classify(code: number): CharacterClass {
  for (const name of ['ignored', 'separator', 'single'] as const)
    if (CHARACTER_CLASSES[name].some(([first, last]) => code >= first && code <= last)) return name;
  return 'letter';
}

/** The classes of the characters met so far. Rare ones, past the first 65,536, are not kept. */
const classes = new Map<string, CharacterClass>();

function getClass(character: string): CharacterClass {
  let found = classes.get(character);
  if (!found) {
    found = classify(character.codePointAt(0)!);
    if (character.length === 1) classes.set(character, found);
  }
  return found;
}

/** Where a word stands in its text, as offsets for `slice`. */
export interface WordSpan {
  readonly start: number;
  readonly end: number;
}

/**
 * The words of a text, in lower case and without accents. In a script that is written without
 * spaces each character is a word, so a longer word is found as a phrase. If `spans` is given, it
 * gets one entry for each word.
 */
export function tokenise(text: string, spans?: WordSpan[]): string[] {
  const words: string[] = [];
  let word = '';
  let start = 0;
  let at = 0;
  const add = (found: string, from: number, end: number) => {
    words.push(found);
    spans?.push({ start: from, end });
  };
  for (const character of text) {
    const kind = getClass(character);
    if (word === '') start = at;
    if (kind === 'letter') word += PLAIN.get(character) ?? character;
    else if (kind !== 'ignored') {
      if (word !== '') add(word, start, at);
      word = '';
      if (kind === 'single')
        for (const one of PLAIN.get(character) ?? character) add(one, at, at + character.length);
    }
    at += character.length;
  }
  if (word !== '') add(word, start, at);
  return words;
}
