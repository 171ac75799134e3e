/** Between one form of text and another, and between text and terms. */
import { isPrecedentError } from '@/server/errors';
import { AtomicKind } from '../facts/atomic-table';
import { isAtomic, small } from '../facts/value';
import { isVariable, type Cell, type Heap } from '../prover/heap';
import type { Machine } from '../prover/machine';
import { getTerm, putTerm } from '../prover/transfer';
import { readTerm } from '../syntax/read';
import { isAnonymous, writeTerm, type WriteOptions } from '../syntax/write';
import { getAtomicKind, makeList, wrongType } from './arguments';
import { ATOMS } from './atoms';
import type { Builtin, Family } from './builtin';
import {
  affordText,
  anyText,
  asAtom,
  asChars,
  asCodes,
  asNumber,
  asString,
  atomicText,
  getCharacter,
  numberOfText,
  syntaxError,
  type Form,
} from './text';

/** Goes from whichever argument is bound to the other. Two texts fit whatever their forms. */
function converting(
  left: Form,
  right: Form,
  read: (heap: Heap, cell: Cell) => string = atomicText,
): Builtin {
  return (heap, a, b) => {
    if (isVariable(a)) return heap.unify(a, left(heap, anyText(heap, b)));
    const text = read(heap, a);
    return isAtomic(b) ? anyText(heap, b) === text : heap.unify(b, right(heap, text));
  };
}

/** As `converting`, but text that is given is read, so that "01" fits 1. */
function numeral(right: Form): Builtin {
  const convert = converting(asNumber, right);
  return (heap, a, b) =>
    isVariable(a) || isVariable(b)
      ? convert(heap, a, b, 0, 0, 0)
      : heap.unify(a, asNumber(heap, anyText(heap, b)));
}

function mapping(form: Form, change: (text: string) => string): Builtin {
  return (heap, a, b) => heap.unify(b, form(heap, change(atomicText(heap, a))));
}

/** Character by character, so that the length stays: ß is not made SS. */
function inCase(change: (character: string) => string): (text: string) => string {
  return (text) =>
    Array.from(text, (one) => (change(one).length === one.length ? change(one) : one)).join('');
}

export const upperCase = inCase((one) => one.toUpperCase());
export const lowerCase = inCase((one) => one.toLowerCase());

export function writeCell(machine: Machine, cell: Cell, options: WriteOptions): string {
  const { operators } = machine.program.knowledge;
  const maxLength = machine.memoryLimit - machine.top + 1;
  const text = writeTerm(getTerm(machine, cell), {
    operators,
    maxLength,
    numberVars: true,
    ...options,
  });
  affordText(machine, text.length);
  return text;
}

function readCell(machine: Machine, text: Cell, variables?: Map<string, Cell>): Cell {
  const { operators } = machine.program.knowledge;
  const source = anyText(machine, text);
  machine.charge(source.length);
  try {
    return putTerm(machine, readTerm(source, { operators }), variables);
  } catch (error) {
    if (!isPrecedentError(error)) throw error;
    throw syntaxError('illegal_term', `its text cannot be read as a term (${error.message})`);
  }
}

function termText(form: Form): Builtin {
  return (machine, term, text) =>
    isVariable(text)
      ? machine.unify(text, form(machine, writeCell(machine, term, {})))
      : machine.unify(term, readCell(machine, text));
}

export const CONVERSION: Family = {
  'atom_codes/2': converting(asAtom, asCodes),
  'atom_chars/2': converting(asAtom, asChars),
  'atom_string/2': converting(asAtom, asString),
  'string_chars/2': converting(asString, asChars, anyText),
  'string_codes/2': converting(asString, asCodes, anyText),
  'string_to_atom/2': converting(asString, asAtom, anyText),
  'name/2': converting((heap, text) => numberOfText(heap, text) ?? asAtom(heap, text), asCodes),
  'number_codes/2': numeral(asCodes),
  'number_chars/2': numeral(asChars),
  'text_to_string/2': (heap, text, result) =>
    heap.unify(result, asString(heap, anyText(heap, text))),
  'char_code/2': (heap, character, code) =>
    isVariable(character)
      ? heap.unify(character, asAtom(heap, getCharacter(heap, code)))
      : heap.unify(code, small(getCharacter(heap, character).codePointAt(0)!)),
  'atom_number/2': (heap, name, number) => {
    if (isVariable(name)) return heap.unify(name, asAtom(heap, atomicText(heap, number)));
    const kind = getAtomicKind(heap, name);
    if (kind !== AtomicKind.Atom && kind !== AtomicKind.String) throw wrongType(heap, 'atom', name);
    const read = numberOfText(heap, atomicText(heap, name));
    return read !== undefined && heap.unify(number, read);
  },
  'number_string/2': (heap, number, text) => {
    if (isVariable(text)) return heap.unify(text, asString(heap, atomicText(heap, number)));
    const read = numberOfText(heap, anyText(heap, text));
    return read !== undefined && heap.unify(number, read);
  },
  'upcase_atom/2': mapping(asAtom, upperCase),
  'downcase_atom/2': mapping(asAtom, lowerCase),
  'string_upper/2': mapping(asString, upperCase),
  'string_lower/2': mapping(asString, lowerCase),
  '$normalize_space/2': mapping(asString, (text) => text.trim().replace(/\s+/g, ' ')),

  'term_to_atom/2': termText(asAtom),
  'term_string/2': termText(asString),
  'atom_to_term/3': (machine, text, term, bindings) => {
    const variables = new Map<string, Cell>();
    const read = readCell(machine, text, variables);
    const pairs = [...variables]
      .filter(([name]) => !isAnonymous(name))
      .map(([name, cell]) => machine.structure(ATOMS.equal, [asAtom(machine, name), cell]));
    return machine.unify(term, read) && machine.unify(bindings, makeList(machine, pairs));
  },
};
