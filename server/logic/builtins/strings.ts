/** Measuring, joining, splitting and searching text. */
import { small } from '../facts/value';
import { isVariable, type Cell, type Heap } from '../prover/heap';
import { domainError, Unbound } from '../prover/stops';
import { getTerm } from '../prover/transfer';
import {
  atomText,
  makeList,
  requireCount,
  requireInteger,
  requireList,
  splitList,
} from './arguments';
import type { Builtin, Family } from './builtin';
import { lowerCase, upperCase } from './conversion';
import {
  anyText,
  asAtom,
  asString,
  atomicText,
  getCharacter,
  splitCharacters,
  joinTexts,
  sliceCharacters,
} from './text';

const length: Builtin = (heap, text, result) => {
  const count = splitCharacters(anyText(heap, text)).length;
  if (!isVariable(result)) requireInteger(heap, result);
  return heap.unify(result, small(count));
};

/** `form` is the atom `atom` or `string`. Text that is given may be in any form. */
function unifyText(heap: Heap, form: Cell, cell: Cell, text: string): boolean {
  if (!isVariable(cell)) return atomicText(heap, cell) === text;
  return heap.unify(cell, (atomText(heap, form) === 'atom' ? asAtom : asString)(heap, text));
}

function concatenate(heap: Heap, list: Cell, separator: string, whole: Cell): boolean {
  const texts = requireList(heap, list).map((item) => atomicText(heap, item, 'text'));
  const text = joinTexts(heap, texts, separator);
  return isVariable(whole)
    ? heap.unify(whole, asAtom(heap, text))
    : atomicText(heap, whole) === text;
}

/** Padding is taken off the whole first, so that separators that are also padding merge. */
function splitString(text: string[], separators: Set<string>, padding: Set<string>): string[] {
  const fields: string[] = [];
  let end = text.length;
  let start = 0;
  while (start < end && padding.has(text[start]!)) start++;
  while (end > start && padding.has(text[end - 1]!)) end--;
  for (;;) {
    while (start < end && padding.has(text[start]!)) start++;
    let stop = start;
    while (stop < end && !separators.has(text[stop]!)) stop++;
    let last = stop;
    while (last > start && padding.has(text[last - 1]!)) last--;
    fields.push(text.slice(start, last).join(''));
    if (stop === end) return fields;
    start = stop + 1;
  }
}

const CHARACTER_CLASSES = new Map([
  ['alpha', /[\p{L}\p{N}_]/u],
  ['alnum', /[\p{L}\p{N}]/u],
  ['csym', /[\p{L}\p{N}_]/u],
  ['csymf', /[\p{L}_]/u],
  ['digit', /[0-9]/],
  ['space', /\s/],
  ['white', /[ \t]/],
  ['upper', /\p{Lu}/u],
  ['lower', /\p{Ll}/u],
  ['punct', /[\p{P}\p{S}]/u],
  ['graph', /[^\s\p{C}]/u],
  ['print', /\P{C}/u],
  ['cntrl', /\p{Cc}/u],
  ['ascii', /\p{ASCII}/u],
  ['end_of_line', /[\n\r]/],
  ['newline', /\n/],
  ['period', /[.?!]/],
  ['quote', /['"`]/],
  ['paren', /[()[\]{}]/],
]);

export const STRINGS: Family = {
  'atom_length/2': length,
  'string_length/2': length,
  'string_code/3': (heap, position, text, code) => {
    const character = splitCharacters(anyText(heap, text))[requireCount(heap, position) - 1];
    return character !== undefined && heap.unify(code, small(character.codePointAt(0)!));
  },
  'atomic_list_concat/2': (heap, list, whole) => concatenate(heap, list, '', whole),
  'atomic_list_concat/3': (heap, list, separatorCell, whole) => {
    const separator = atomicText(heap, separatorCell);
    const { items, tail } = splitList(heap, list);
    if (!isVariable(tail) && !items.some(isVariable))
      return concatenate(heap, list, separator, whole);
    if (isVariable(whole)) throw new Unbound();
    if (separator === '') throw domainError('non_empty_atom', getTerm(heap, separatorCell));
    const parts = atomicText(heap, whole).split(separator);
    return heap.unify(
      list,
      makeList(
        heap,
        parts.map((part) => asAtom(heap, part)),
      ),
    );
  },
  'split_string/4': (heap, text, separators, padding, result) => {
    const setOf = (cell: Cell) => new Set(anyText(heap, cell));
    const fields = splitString([...anyText(heap, text)], setOf(separators), setOf(padding));
    return heap.unify(
      result,
      makeList(
        heap,
        fields.map((field) => asString(heap, field)),
      ),
    );
  },

  '$concat/4': (heap, form, a, b, whole) =>
    unifyText(heap, form, whole, joinTexts(heap, [atomicText(heap, a), atomicText(heap, b)])),
  '$slice/5': (heap, form, text, before, count, part) => {
    const from = requireInteger(heap, before);
    const slice = sliceCharacters(
      splitCharacters(atomicText(heap, text)),
      from,
      from + requireInteger(heap, count),
    );
    return unifyText(heap, form, part, slice);
  },
  /** The positions at which `part` starts in `text`. */
  '$occurrences/3': (heap, text, part, result) => {
    const [whole, sought] = [atomicText(heap, text), atomicText(heap, part)];
    const positions: Cell[] = [];
    for (let offset = 0, position = 0; offset <= whole.length; position++) {
      if (whole.charCodeAt(offset) === sought.charCodeAt(0)) heap.chargeSize(sought.length >> 3);
      if (whole.startsWith(sought, offset)) positions.push(small(position));
      offset += (whole.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    }
    return heap.unify(result, makeList(heap, positions));
  },

  '$character/4': (heap, given, code, lower, upper) => {
    const character = getCharacter(heap, given);
    const unifyCode = (cell: Cell, one: string) => heap.unify(cell, small(one.codePointAt(0)!));
    return (
      unifyCode(code, character) &&
      unifyCode(lower, lowerCase(character)) &&
      unifyCode(upper, upperCase(character))
    );
  },
  '$character_class/2': (heap, character, type) => {
    const pattern = CHARACTER_CLASSES.get(atomText(heap, type) ?? '');
    if (!pattern) throw domainError('char_type', getTerm(heap, type));
    return pattern.test(getCharacter(heap, character));
  },
};
