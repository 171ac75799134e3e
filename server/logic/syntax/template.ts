import type { Place } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { splitPredicate } from '../term';
import { writeAtom } from './atoms';
import { scanQuoted } from './quoted';

/** How a predicate reads: `%% parent(Parent, Child): Parent is a parent of Child`. */
export interface Template {
  /** The predicate, as `name/arity`. */
  readonly predicate: string;
  /** One name for each argument. */
  readonly variables: readonly string[];
  /** The sentence, with no full stop. It holds each of the names. */
  readonly text: string;
  /** Where its comment stands, if it was read from a text. */
  readonly place?: Place;
}

/** Words, or the index of the argument that goes here. */
export type TemplatePart = string | number;

const WORD = /([\p{L}\p{N}\p{M}_]+)/u;
const VARIABLE_NAME = /^\p{Lu}[\p{L}\p{N}\p{M}_]*$/u;
const COMMENT =
  /^%%[ \t]*(\p{L}[\p{L}\p{N}\p{M}_]*|'(?:[^'\\]|''|\\[\\'])*')\(([^()]*)\)[ \t]*:(?!-)(.*)$/u;

export function templateParts({ variables, text }: Template): TemplatePart[] {
  const parts: TemplatePart[] = [];
  const indexes = new Map(variables.map((name, index) => [name, index]));
  for (const piece of text.split(WORD)) {
    const index = indexes.get(piece);
    const last = parts.at(-1);
    if (index !== undefined) parts.push(index);
    else if (typeof last === 'string') parts[parts.length - 1] = last + piece;
    else if (piece !== '') parts.push(piece);
  }
  return parts;
}

/** What is wrong with a template, if anything is. */
export function templateMistake(template: Template): string | undefined {
  const { predicate, variables, text } = template;
  const { arity } = splitPredicate(predicate);
  if (variables.length !== arity)
    return `The sentence needs ${arity} names, one for each argument.`;
  const invalid = variables.find((name) => !VARIABLE_NAME.test(name));
  if (invalid !== undefined)
    return `"${invalid}" cannot name an argument. Use one word that starts with a capital letter.`;
  const repeated = variables.find((name, index) => variables.indexOf(name) < index);
  if (repeated) return `Two arguments are both called ${repeated}. Give each its own name.`;
  if (/[\r\n]/.test(text)) return 'Keep the sentence on one line.';
  const parts = templateParts(template);
  const missing = variables.find((_, index) => !parts.includes(index));
  if (missing) return `The sentence leaves out ${missing}. Use the name of every argument in it.`;
  return parts.length === 0 ? 'The sentence is empty. Say what the predicate means.' : undefined;
}

/** The template in a line comment, a message if it has a mistake, or undefined for other comments. */
export function readTemplateComment(comment: string): Template | string | undefined {
  const match = comment.length <= LIMITS.templateLength ? COMMENT.exec(comment) : null;
  if (!match) return undefined;
  const [, written = '', args = '', sentence = ''] = match;
  const variables = args.trim() ? args.split(',').map((name) => name.trim()) : [];
  const quoted = written.startsWith("'");
  // Prose such as "%% Note(s): ..." and PlDoc's "%% p(+In, -Out): ..." are not meant as templates.
  if (!quoted && writeAtom(written) !== written) return undefined;
  if (!variables.every((name) => VARIABLE_NAME.test(name))) return undefined;
  const name = quoted ? scanQuoted(written, 0).value : written;
  const text = sentence.trim().replace(/\.$/, '');
  const template = { predicate: `${name}/${variables.length}`, variables, text };
  const mistake = templateMistake(template);
  return mistake ? `This template is not used. ${mistake}` : template;
}

export function writeTemplateComment({ predicate, variables, text }: Template): string {
  const name = writeAtom(splitPredicate(predicate).name);
  return `%% ${name}(${variables.join(', ')}): ${text}`;
}
