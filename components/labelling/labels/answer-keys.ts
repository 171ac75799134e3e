/** Which key answers with which class, and which classes some typed letters find. */
import { tokenise } from '@/server/logic/words/tokenise';

const DIGITS = '1234567890';
/** All the letters but those of unsure, skip, note, why and undo. */
const LETTERS = 'abcdefghijklnopqrtvxy';

interface NamedClass {
  readonly name: string;
}

const isNumber = (name: string) => /^-?\d+(\.\d+)?$/.test(name);

/**
 * A class whose name is one digit or letter gets that key, and the others take the free keys in turn.
 * Where some names start with a digit, a digit never answers with a class of another name.
 */
export function assignClassKeys(classes: readonly NamedClass[]): (string | undefined)[] {
  const names = classes.map(({ name }) => name.toLowerCase());
  const own = names.map((name, at) =>
    name.length === 1 && (DIGITS + LETTERS).includes(name) && names.indexOf(name) === at
      ? name
      : undefined,
  );
  const usable = names.some((name) => /^-?\d/.test(name)) ? LETTERS : DIGITS + LETTERS;
  const free = [...usable].filter((key) => !own.includes(key));
  return own.map((key) => key ?? free.shift());
}

/** Classes that are all numbers are shown from the least, unless the team has put the greatest first. */
export function sortNumericClasses<Class extends NamedClass>(
  classes: readonly Class[],
): readonly Class[] {
  if (!classes.every(({ name }) => isNumber(name))) return classes;
  const rising = classes.toSorted((a, b) => Number(a.name) - Number(b.name));
  return rising.toReversed().every((one, at) => one === classes[at]) ? classes : rising;
}

/**
 * The classes whose names hold every typed word. An exact name comes first, then names that start as
 * typed, and then those in which each typed word starts a word.
 */
export function findClasses<Class extends NamedClass>(
  classes: readonly Class[],
  typed: string,
): readonly Class[] {
  const split = (text: string) => tokenise(text.replaceAll('_', ' '));
  const wanted = split(typed);
  if (wanted.length === 0) return classes.filter(({ name }) => name.includes(typed.trim()));
  const rank = ({ name }: Class) => {
    const words = split(name);
    const [whole, start] = [words.join(' '), wanted.join(' ')];
    return [
      whole === start,
      whole.startsWith(start),
      wanted.every((part) => words.some((word) => word.startsWith(part))),
      wanted.every((part) => whole.includes(part)),
    ].indexOf(true);
  };
  return classes.filter((one) => rank(one) >= 0).sort((a, b) => rank(a) - rank(b));
}
