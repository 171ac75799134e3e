/**
 * The types that built-ins demand of arguments which they could otherwise just fail to unify or
 * quietly convert. The errors are SWI-Prolog's. An argument with no value yet is never refused here.
 */
import { AtomicKind } from '../facts/atomic-table';
import { isAtomic } from '../facts/value';
import { isVariable, type Cell, type Heap } from '../prover/heap';
import { domainError, isoError, shown } from '../prover/stops';
import { getTerm } from '../prover/transfer';
import { atomText, getAtomicKind, requireCount, requireInteger, wrongType } from './arguments';
import { ATOMS } from './atoms';
import type { Builtin, Family } from './builtin';

type Check = (heap: Heap, cell: Cell) => unknown;

const demand =
  (type: string, holds: (heap: Heap, cell: Cell) => boolean): Check =>
  (heap, cell) => {
    if (!holds(heap, cell)) throw wrongType(heap, type, cell);
  };

const isKind = (heap: Heap, cell: Cell, ...kinds: AtomicKind[]) =>
  kinds.includes(getAtomicKind(heap, cell)!);
const isNumber = (heap: Heap, cell: Cell) =>
  isKind(heap, cell, AtomicKind.Integer, AtomicKind.Float);
/** Only the first cell is looked at, so that a check costs the same for any list. */
const startsList = (heap: Heap, cell: Cell) =>
  cell === ATOMS.nil || heap.isStructure(cell, ATOMS.cell, 2);

const CHECKS = {
  any: () => true,
  atom: demand('atom', (_, cell) => isAtomic(cell)),
  atomic: demand('atomic', (_, cell) => isAtomic(cell)),
  string: demand('string', (_, cell) => isAtomic(cell)),
  number: demand('number', isNumber),
  integer: requireInteger,
  count: requireCount,
  list: demand('list', startsList),
  characters: demand(
    'list',
    (heap, cell) => startsList(heap, cell) || isKind(heap, cell, AtomicKind.String),
  ),
  character: demand('character', (heap, cell) => !isNumber(heap, cell)),
  text: demand('text', (heap, cell) => !isNumber(heap, cell)),
  position: (heap, cell) => {
    if (requireInteger(heap, cell) < 0) throw domainError('not_less_than_one', getTerm(heap, cell));
  },
  order: (heap, cell) => {
    const name = atomText(heap, cell);
    if (name === undefined) throw wrongType(heap, 'atom', cell);
    if (name === '<' || name === '=' || name === '>') return;
    const found = getTerm(heap, cell);
    throw isoError('domain_error', ['order', found], `it needs <, = or >, but got ${shown(found)}`);
  },
} satisfies Record<string, Check>;

type ArgumentType = keyof typeof CHECKS;

const ARGUMENT_TYPES: Readonly<Record<string, readonly ArgumentType[]>> = {
  'compare/3': ['order'],
  '=../2': ['any', 'list'],
  'compound_name_arity/3': ['any', 'atom'],
  'compound_name_arguments/3': ['any', 'atom', 'list'],
  '$arg/3': ['count'],
  'plus/3': ['integer', 'integer', 'integer'],
  'atom_codes/2': ['any', 'characters'],
  'atom_chars/2': ['any', 'characters'],
  'string_codes/2': ['any', 'characters'],
  'string_chars/2': ['any', 'characters'],
  'number_codes/2': ['number', 'characters'],
  'number_chars/2': ['number', 'characters'],
  'number_string/2': ['number', 'characters'],
  'text_to_string/2': ['text'],
  'char_code/2': ['character', 'integer'],
  'atom_number/2': ['any', 'number'],
  'upcase_atom/2': ['any', 'atom'],
  'downcase_atom/2': ['any', 'atom'],
  'string_upper/2': ['any', 'string'],
  'string_lower/2': ['any', 'string'],
  'atom_to_term/3': ['any', 'any', 'list'],
  'string_code/3': ['any', 'text'],
  'split_string/4': ['text', 'text', 'text', 'list'],
};

/** The built-in, with a check of its arguments' types before it where it has any. */
export function addArgumentChecks(predicate: string, builtin: Builtin): Builtin {
  const checks = ARGUMENT_TYPES[predicate]?.map((type): Check => CHECKS[type]);
  if (!checks) return builtin;
  const [first, second, third, fourth] = checks;
  return (machine, a, b, c, d, e) => {
    if (first && !isVariable(a)) first(machine, a);
    if (second && !isVariable(b)) second(machine, b);
    if (third && !isVariable(c)) third(machine, c);
    if (fourth && !isVariable(d)) fourth(machine, d);
    return builtin(machine, a, b, c, d, e);
  };
}

/** The same checks for the predicates that are written in Prolog, as in `'$expect'(count, Length)`. */
export const ARGUMENT_CHECKS: Family = {
  '$expect/2': (heap, type, cell) => {
    if (!isVariable(cell)) CHECKS[atomText(heap, type) as ArgumentType](heap, cell);
    return true;
  },
};
