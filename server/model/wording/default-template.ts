import { splitPredicate } from '@/server/logic/term';
import {
  AUXILIARIES,
  isActivePast,
  isAdjective,
  isComparative,
  isRole,
  PREPOSITIONS,
  thirdPerson,
  verbStem,
  withArticle,
  splitWords,
} from './english';
import type { Template } from '@/server/logic/syntax/template';

const USUAL_PREPOSITION = new Map([
  ...[
    'adjacent',
    'attached',
    'close',
    'connected',
    'equal',
    'equivalent',
    'linked',
    'married',
    'next',
    'opposite',
    'parallel',
    'related',
    'similar',
  ].map((word) => [word, 'to'] as const),
  ...['born', 'employed', 'enlisted', 'enrolled', 'interested', 'located'].map(
    (word) => [word, 'in'] as const,
  ),
  ...['different', 'distinct', 'far', 'reachable'].map((word) => [word, 'from'] as const),
  ...['east', 'left', 'north', 'right', 'south', 'west'].map((word) => [word, 'of'] as const),
]);

/** Abbreviations that programs use for comparisons. */
const IDIOMS = new Map(
  Object.entries({
    'gt greater': 'is greater than',
    'lt less': 'is less than',
    'gteq geq gte ge': 'is at least',
    'lteq leq lte le': 'is at most',
    'eq same': 'is the same as',
    'neq ne diff': 'is different from',
    isa: 'is a',
  }).flatMap(([names, phrase]) => names.split(' ').map((name) => [name, phrase] as const)),
);

/** What follows the subject, when the name already reads as something said of it. */
function verbPhrase(words: readonly string[]): string | undefined {
  const phrase = words.join(' ');
  const [first = '', second = ''] = words;
  if (first === 'is' && words.length > 1 && !['a', 'an', 'the', 'not'].includes(second)) {
    return `is ${description(words.slice(1))}`;
  }
  if (AUXILIARIES.has(first) || verbStem(first) || isActivePast(first)) return phrase;
  if (first === 'never' || first === 'always') return phrase;
  if (first === 'no' && second) return `has ${phrase}`;
  if ((first === 'not' || first === 'non') && second)
    return `is not ${description(words.slice(1))}`;
  return undefined;
}

/** Whether the words can follow "is" without an article, as "approved" and "in debt" can. */
export function isDescriptive(words: readonly string[]): boolean {
  const preposition = words.findIndex((word) => PREPOSITIONS.has(word));
  return preposition === 0 || isAdjective(words.at(preposition < 0 ? -1 : preposition - 1)!);
}

/** What follows "is": "small", "eligible for deferment", "a noun phrase". */
function description(words: readonly string[]): string {
  const phrase = words.join(' ');
  if (isDescriptive(words) || words.includes('than') || words[0] === 'part') return phrase;
  return /[^su]s$/.test(phrase) ? `one of the ${phrase}` : withArticle(phrase);
}

/** What stands between the two arguments. */
function relation(name: readonly string[]): string {
  const words =
    name[0] === 'is' && name.length > 1 && !/^(an?|the|not)$/.test(name[1]!) ? name.slice(1) : name;
  const phrase = words.join(' ');
  const last = words.at(-1)!;
  const verb = IDIOMS.get(phrase) ?? verbPhrase(words);
  if (verb) return verb;
  if (PREPOSITIONS.has(last)) {
    const does = words.length === 2 && last !== 'of' && thirdPerson(words[0]!, false);
    return does ? `${does} ${last}` : `is ${description(words)}`;
  }
  if (isComparative(last)) return `is ${phrase} than`;
  if (isRole(last)) return `is ${withArticle(phrase)} of`;
  if (USUAL_PREPOSITION.has(last)) return `is ${phrase} ${USUAL_PREPOSITION.get(last)}`;
  if (words[0] === 'same') return `has the ${phrase} as`;
  const does = name.length === 1 && thirdPerson(last, true);
  if (does) return does;
  return words === name ? `has ${phrase}` : `is ${description(words)} of`;
}

function enumerate(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

function sentence(name: string, variables: readonly string[]): string {
  const words = splitWords(name);
  const [subject, ...others] = variables;
  const phrase = words.join(' ') || `"${name}"`;
  if (!subject) return phrase;
  const general = `${phrase} holds for ${enumerate(variables)}`;
  // Grammar is guessed only for names that could be English words.
  if (!/^[a-z]{2}[a-z\d ]*$|^[a-z] [a-z\d ]+$/.test(phrase)) return general;
  if (others.length === 0) return `${subject} ${verbPhrase(words) ?? `is ${description(words)}`}`;
  const last = words.at(-1)!;
  if (others.length > 1 && USUAL_PREPOSITION.has(last)) {
    return `${subject} ${relation(words)} ${others[0]}, with ${enumerate(others.slice(1))}`;
  }
  const fits = others.length === 1 || verbPhrase(words) || last === 'between';
  return fits ? `${subject} ${relation(words)} ${enumerate(others)}` : general;
}

/** A sentence guessed from a predicate's name and arity. */
export function defaultTemplate(predicate: string): Template {
  const { name, arity } = splitPredicate(predicate);
  const variables = Array.from({ length: arity }, (_, i) => (arity <= 3 ? 'XYZ'[i]! : `X${i + 1}`));
  return { predicate, variables, text: sentence(name, variables) };
}
