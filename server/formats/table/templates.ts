import { AUXILIARIES, PREPOSITIONS } from '@/server/model/wording/english';
import { templateMistake, type Template } from '@/server/logic/syntax/template';
import type { Field } from './mapping';
import { wordsOf } from './names';

const LONGEST_PHRASE = 120;

/** A header inside a sentence: `LoanAmount` reads as "loan amount", and `BMI` stays. */
export function phraseOf(header: string): string {
  return header
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[_\s]+/g, ' ')
    .replace(/(?<![\p{L}\p{N}])\p{Lu}\p{Ll}+/gu, (word) => word.toLowerCase())
    .replace(/[?:.\s]+$/, '')
    .slice(0, LONGEST_PHRASE);
}

/** A name for an argument, as in `LoanAmount`, or the fallback if the text gives none. */
export function variableFor(text: string, fallback: string): string {
  const words = wordsOf(text).slice(-2);
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return /^\p{Lu}\p{Ll}/u.test(name) ? name : fallback;
}

/** "the loan amount of Applicant is LoanAmount". */
export function templateOf({ name, kind, column, types }: Field): Template {
  const link = kind === 'link';
  const phrase = phraseOf(column.name).replace(link ? / id$/i : /^$/, '') || name;
  // A header such as "In debt" or "Has car" asks a question, and is no name of a thing.
  const [first = '', ...rest] = phrase.split(' ');
  const asks =
    rest.length > 0 && (first === 'has' || AUXILIARIES.has(first) || PREPOSITIONS.has(first));
  const quoted = asks ? `“${phrase}” answer` : phrase;
  const row = types[0] === 'row' ? 'Case' : variableFor(types[0], 'Case');
  const value = link ? variableFor(types[1], 'Other') : variableFor(column.name, 'Value');
  const sentence = (subject: string, object: string) => ({
    predicate: `${name}/2`,
    variables: [subject, object],
    text: `the ${quoted} of ${subject} is ${object}`,
  });
  const template = sentence(row, value === row ? `Other${value}` : value);
  return templateMistake(template) ? sentence('Case', 'Value') : template;
}
