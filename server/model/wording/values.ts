/** Arguments in words: constants, lists and arithmetic. */
import { removeScope } from '@/server/logic/scoped-names';
import { writeTerm } from '@/server/logic/syntax/write';
import { EMPTY_LIST, LIST_CELL, getPredicate, type Constant, type Term } from '@/server/logic/term';
import { argsIf, isAtom, splitList } from '@/server/logic/terms';
import { formatValue } from '../values/format-value';
import type { ValueFormat } from '../values/quantities';
import type { SentencePart } from './sentence';

/** Below this depth a term is shown as Prolog, which also bounds the recursion here. */
export const DEPTH_IN_WORDS = 6;
const ITEMS_SHOWN = 20;
const CHARACTERS_SHOWN = 300;

export const words = (text: string): SentencePart => ({ kind: 'words', text });

export function asProlog(term: Term): SentencePart[] {
  return [
    { kind: 'constant', text: writeTerm(term, { spaced: true, maxLength: CHARACTERS_SHOWN }) },
  ];
}

export function joined(
  phrases: readonly (readonly SentencePart[])[],
  separator: string,
): SentencePart[] {
  return phrases.flatMap((phrase, i) => (i === 0 ? phrase : [words(separator), ...phrase]));
}

export function bracketed(phrase: readonly SentencePart[]): SentencePart[] {
  return [words('('), ...phrase, words(')')];
}

/** Says each of the first few items, and counts the rest. */
export function firstFew<Item>(
  items: readonly Item[],
  say: (item: Item) => SentencePart[],
  limit = ITEMS_SHOWN,
): SentencePart[][] {
  const shown = items.slice(0, limit).map(say);
  return items.length > limit ? [...shown, [words(`${items.length - limit} more`)]] : shown;
}

/** Joins phrases as a list does in a sentence: "a, b or c". */
export function enumerated(phrases: readonly SentencePart[][], last: string): SentencePart[] {
  if (phrases.length < 2) return phrases[0] ?? [];
  return [...joined(phrases.slice(0, -1), ', '), words(` ${last} `), ...phrases.at(-1)!];
}

/** A value as its column shows it. */
export function sayConstant(format: ValueFormat, constant: Constant): SentencePart[] {
  const text = formatValue(format, constant);
  return text.trim() === '' ? asProlog(constant) : [{ kind: 'constant', text }];
}

/**
 * The prover calls what a solution leaves open `_G1`, `_G2` and so on. The underscore of `_Time`
 * only tells Prolog that the variable is not used again.
 */
const spokenName = (name: string) =>
  name
    .replace(/^_G(\d+)$/, 'Anything$1')
    .replace(/^Anything1$/, 'Anything')
    .replace(/^_+(?=\p{Lu})/u, '');

export function valueInWords(term: Term, depth = 0): SentencePart[] {
  if (term.kind === 'variable') return [{ kind: 'variable', text: spokenName(term.name) }];
  if (isAtom(term, EMPTY_LIST.name))
    return [{ kind: 'constant', text: depth === 0 ? 'the empty list' : '[]' }];
  if (term.kind === 'atom' && term.name.trim() !== '')
    return [{ kind: 'constant', text: removeScope(term.name) }];
  if (depth >= 3 || !argsIf(term, LIST_CELL, 2)) return asProlog(term);

  const { items, tail } = splitList(term);
  const shown = firstFew(items, (item) => valueInWords(item, depth + 1), ITEMS_SHOWN >> depth);
  const list = [words('['), ...joined(shown, ', '), words(']')];
  if (isAtom(tail, EMPTY_LIST.name)) return list;
  return [...list, words(' followed by '), ...valueInWords(tail, depth + 1)];
}

/** `rank` orders the infix operations by how tightly they bind. */
const INFIX = new Map([
  ['+/2', { text: ' plus ', rank: 1 }],
  ['-/2', { text: ' minus ', rank: 1 }],
  ['*/2', { text: ' times ', rank: 2 }],
  ['//2', { text: ' divided by ', rank: 2 }],
  ['mod/2', { text: ' modulo ', rank: 2 }],
  ['**/2', { text: ' to the power ', rank: 3 }],
  ['^/2', { text: ' to the power ', rank: 3 }],
]);

/** The words before, between and after the arguments. */
const FUNCTIONS = new Map([
  ['-/1', ['minus ', '']],
  ['abs/1', ['the absolute value of ', '']],
  ['sqrt/1', ['the square root of ', '']],
  ['round/1', ['', ' rounded']],
  ['floor/1', ['', ' rounded down']],
  ['ceiling/1', ['', ' rounded up']],
  ['min/2', ['the smaller of ', ' and ', '']],
  ['max/2', ['the larger of ', ' and ', '']],
  ['///2', ['the whole part of ', ' divided by ', '']],
  ['rem/2', ['the remainder of ', ' divided by ', '']],
]);

export function arithmeticInWords(term: Term, depth = 0): SentencePart[] {
  if (term.kind !== 'compound' || depth >= DEPTH_IN_WORDS) return valueInWords(term);
  const infix = INFIX.get(getPredicate(term));
  const operands = (rankNeeded: (index: number) => number) =>
    term.args.map((arg, index) => {
      const phrase = arithmeticInWords(arg, depth + 1);
      if (arg.kind !== 'compound') return phrase;
      return (INFIX.get(getPredicate(arg))?.rank ?? 0) >= rankNeeded(index)
        ? phrase
        : bracketed(phrase);
    });
  if (infix) {
    const chains = infix.rank < 3;
    return joined(
      operands((index) => infix.rank + (index === 0 && chains ? 0 : 1)),
      infix.text,
    );
  }
  const frame = FUNCTIONS.get(getPredicate(term));
  if (!frame) return asProlog(term);
  const phrases = operands(() => Infinity);
  return frame.flatMap((text, index) => [words(text), ...(phrases[index] ?? [])]);
}
