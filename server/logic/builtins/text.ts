/** Text in all its forms: atoms, strings, numbers, and lists of characters or codes. */
import { AtomicKind } from '../facts/atomic-table';
import { isAtomic, small } from '../facts/value';
import { isSmall, isVariable, type Cell, type Heap } from '../prover/heap';
import { isoError, Unbound, type Thrown } from '../prover/stops';
import { readNumber } from '../syntax/numbers';
import { writeTerm } from '../syntax/write';
import { getAtomicKind, makeList, splitList, wrongType } from './arguments';
import { ATOMS } from './atoms';

/** Makes a term of some text. */
export type Form = (heap: Heap, text: string) => Cell;

/** JavaScript cannot hold a string of 2^29 characters. */
const LONGEST = 2 ** 28;

/** Pays, before it is made, for a text of this length. */
export function affordText(heap: Heap, length: number): void {
  heap.afford(length > LONGEST ? Infinity : length);
  heap.chargeSize(length);
}

export function joinTexts(heap: Heap, texts: readonly string[], separator = ''): string {
  affordText(
    heap,
    texts.reduce((sum, text) => sum + text.length + separator.length, 0),
  );
  return texts.join(separator);
}

/** The text of an atom, a string or a number. */
export function atomicText(heap: Heap, cell: Cell, expected = 'atom'): string {
  if (!isAtomic(cell)) throw wrongType(heap, expected, cell);
  const { constants } = heap;
  const content = isSmall(cell) ? cell >> 2 : constants.contentOf(cell);
  const text =
    getAtomicKind(heap, cell) === AtomicKind.Float
      ? writeTerm(constants.constantOf(cell))
      : String(content);
  heap.chargeSize(text.length);
  return text;
}

export function getCharacter(heap: Heap, cell: Cell): string {
  if (isSmall(cell) && cell >= 0 && cell >> 2 <= 0x10ffff) return String.fromCodePoint(cell >> 2);
  const kind = getAtomicKind(heap, cell);
  const text = kind === AtomicKind.Atom || kind === AtomicKind.String ? atomicText(heap, cell) : '';
  if (text.length <= 2 && [...text].length === 1) return text;
  throw wrongType(heap, kind === AtomicKind.Integer ? 'character_code' : 'character', cell);
}

/** The text of anything atomic, or of a list of characters or codes. `[]` is the empty text. */
export function anyText(heap: Heap, cell: Cell): string {
  if (cell === ATOMS.nil) return '';
  if (isAtomic(cell)) return atomicText(heap, cell);
  const { items, tail } = splitList(heap, cell);
  if (isVariable(tail)) throw new Unbound();
  if (tail !== ATOMS.nil) throw wrongType(heap, 'text', cell);
  return items.map((item) => getCharacter(heap, item)).join('');
}

/** Positions count code points. Most text has no surrogates, and can be indexed as it is. */
export function splitCharacters(text: string): string | string[] {
  return /[\ud800-\udfff]/.test(text) ? [...text] : text;
}

export function sliceCharacters(characters: string | string[], from: number, to?: number): string {
  const slice = characters.slice(from, to);
  return typeof slice === 'string' ? slice : slice.join('');
}

export function syntaxError(what: string, message: string): Thrown {
  return isoError('syntax_error', [what], message);
}

export const asAtom: Form = (heap, text) => heap.constants.atom(text);
export const asString: Form = (heap, text) => heap.constants.string(text);

function asList(heap: Heap, text: string, item: (character: string) => Cell): Cell {
  heap.afford(text.length * 4);
  return makeList(heap, Array.from(text, item));
}

export const asChars: Form = (heap, text) => asList(heap, text, (one) => heap.constants.atom(one));
export const asCodes: Form = (heap, text) =>
  asList(heap, text, (one) => small(one.codePointAt(0)!));

export function numberOfText(heap: Heap, text: string): Cell | undefined {
  const number = readNumber(text);
  return number && heap.constants.intern(number);
}

export const asNumber: Form = (heap, text) => {
  const number = numberOfText(heap, text.trimStart());
  if (number !== undefined) return number;
  throw syntaxError('illegal_number', `${JSON.stringify(text.slice(0, 100))} is not a number`);
};
