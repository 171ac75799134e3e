/** "Mentions" in SQL. It splits a text into words just as `logic/words/tokenise.ts` does. */
import { CHARACTER_CLASSES, PLAIN_FORMS, type Range } from '@/server/logic/words/characters';
import { readPhrase } from '@/server/logic/words/phrases';
import { tokenise } from '@/server/logic/words/tokenise';
import { FALSE, textLiteral } from './syntax';

/** PostgreSQL's text cannot hold the character 0, so a range starts at 1 at the earliest. */
function writeCode(code: number): string {
  const digits = Math.max(code, 1).toString(16);
  return code > 0xffff ? `\\U${digits.padStart(8, '0')}` : `\\u${digits.padStart(4, '0')}`;
}

const writeClass = (ranges: readonly Range[]) =>
  `[${ranges.map((range) => [...new Set(range)].map(writeCode).join('-')).join('')}]`;

const replaceAll = (text: string, pattern: string, by: string) =>
  `regexp_replace(${text},\n  ${textLiteral(pattern)}, ${textLiteral(by)}, 'g')`;

/**
 * Gives each character its plain form. A character that cannot become one of the `letters` matches
 * no phrase in either form, so it is left as it is.
 */
function foldCharacters(text: string, letters: ReadonlySet<string>): string {
  const pairs = PLAIN_FORMS.filter(({ plain }) => [...plain].some((one) => letters.has(one)))
    .flatMap(({ plain, characters }) => [...characters].map((one) => [one, plain] as const))
    .filter(([character]) => tokenise(character).length > 0);
  const short = pairs.filter(([, plain]) => [...plain].length === 1);
  const [from, to] = [0, 1].map((side) => textLiteral(short.map((pair) => pair[side]).join('')));
  return pairs
    .filter((pair) => !short.includes(pair))
    .reduce(
      (sql, [character, plain]) =>
        `replace(${sql}, ${textLiteral(character)}, ${textLiteral(plain)})`,
      short.length > 0 ? `translate(${text},\n  ${from},\n  ${to})` : text,
    );
}

/** The text becomes its words with one space around each, so that a phrase is a LIKE pattern. */
export function writeMentions(text: string, given: readonly string[]): string {
  const phrases = given.map(readPhrase).filter(({ words }) => words.length > 0);
  if (phrases.length === 0) return FALSE;
  const { ignored, separator, single } = CHARACTER_CLASSES;
  const letters = new Set(phrases.flatMap(({ words }) => [...words.join('')]));
  const plain = foldCharacters(replaceAll(text, writeClass(ignored), ''), letters);
  const split = replaceAll(plain, `(${writeClass(single)})`, ' \\1 ');
  const spaced = replaceAll(`' ' || ${split} || ' '`, `${writeClass(separator)}+`, ' ');
  // No word has a percent sign, an underscore or a backslash, since those separate words.
  const patterns = phrases.map(({ words, isAtStart, isOpenEnded }) =>
    textLiteral(`${isAtStart ? '' : '%'} ${words.join(' ')}${isOpenEnded ? '' : ' '}%`),
  );
  return `${spaced}\nLIKE ANY (ARRAY[${patterns.join(', ')}])`;
}
