import { isDescriptive } from '@/server/model/wording/default-template';
import { AUXILIARIES, PREPOSITIONS } from '@/server/model/wording/english';
import { templateMistake, type Template } from '@/server/logic/syntax/template';
import { splitPredicate } from '@/server/logic/term';
import type { MappedField } from './mapping';
import { splitHeader } from './names';

const LONGEST_PHRASE = 120;

/** A header inside a sentence: `LoanAmount` reads as "loan amount", and `BMI` stays. */
export function phraseHeader(header: string): string {
  return header
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[_\s]+/g, ' ')
    .replace(/(?<![\p{L}\p{N}])\p{Lu}\p{Ll}+/gu, (word) => word.toLowerCase())
    .replace(/[?:.\s]+$/, '')
    .slice(0, LONGEST_PHRASE);
}

/** A name for an argument, as in `LoanAmount`, or the fallback if the text gives none. */
function makeVariableName(text: string, fallback: string): string {
  const words = splitHeader(text).slice(-2);
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return /^\p{Lu}\p{Ll}/u.test(name) ? name : fallback;
}

/** "the loan amount of Applicant is LoanAmount". */
export function buildTemplate({ name, kind, column, types }: MappedField): Template {
  const link = kind === 'link';
  const phrase = phraseHeader(column.name).replace(link ? / id$/i : /^$/, '') || name;
  // A header such as "In debt" or "Has car" asks a question, and is no name of a thing.
  const [first = '', ...rest] = phrase.split(' ');
  const asks =
    rest.length > 0 && (first === 'has' || AUXILIARIES.has(first) || PREPOSITIONS.has(first));
  const quoted = asks ? `“${phrase}” answer` : phrase;
  const row = types[0] === 'row' ? 'Case' : makeVariableName(types[0], 'Case');
  const value = link ? makeVariableName(types[1], 'Other') : makeVariableName(column.name, 'Value');
  const sentence = (subject: string, object: string) => ({
    predicate: `${name}/2`,
    variables: [subject, object],
    text: `the ${quoted} of ${subject} is ${object}`,
  });
  const template = sentence(row, value === row ? `Other${value}` : value);
  return templateMistake(template) ? sentence('Case', 'Value') : template;
}

/** A header such as "Refund" or "Class" names the answer, and says nothing that a case could be or do. */
function stateYes(subject: string, phrase: string): string {
  const words = phrase.split(' ');
  if (/^(is|has|was|can|may|must|should|needs)\b/.test(phrase)) return `${subject} ${phrase}`;
  return isDescriptive(words) ? `${subject} is ${phrase}` : `“${phrase}” is yes for ${subject}`;
}

/** The sentence of a concept that a table's labels define: "Claim is approved", or "the risk of Claim is Class". */
export function makeConceptTemplate(id: string, name: string, noun: string): Template {
  const phrase = phraseHeader(name);
  const sentence = (subject: string) => {
    if (splitPredicate(id).arity === 2) {
      return {
        predicate: id,
        variables: [subject, 'Class'],
        text: `the ${phrase} of ${subject} is Class`,
      };
    }
    return { predicate: id, variables: [subject], text: stateYes(subject, phrase) };
  };
  const template = sentence(makeVariableName(noun, 'Case'));
  return templateMistake(template) ? sentence('Case') : template;
}
