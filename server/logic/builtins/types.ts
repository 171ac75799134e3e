import { AtomicKind } from '../facts/atomic-table';
import { isAtomic } from '../facts/value';
import { isCompound, isVariable } from '../prover/heap';
import { isAcyclic, isGround } from '../prover/walks';
import { getAtomicKind, splitList } from './arguments';
import { ATOMS } from './atoms';
import type { Builtin, Family } from './builtin';

const ofKind =
  (kind: AtomicKind, other = kind): Builtin =>
  (heap, cell) =>
    getAtomicKind(heap, cell) === kind || getAtomicKind(heap, cell) === other;

export const TYPE_TESTS: Family = {
  'var/1': (_, cell) => isVariable(cell),
  'nonvar/1': (_, cell) => !isVariable(cell),
  'atom/1': (heap, cell) => getAtomicKind(heap, cell) === AtomicKind.Atom && cell !== ATOMS.nil,
  'string/1': ofKind(AtomicKind.String),
  'number/1': ofKind(AtomicKind.Integer, AtomicKind.Float),
  'integer/1': ofKind(AtomicKind.Integer),
  'rational/1': ofKind(AtomicKind.Integer),
  'float/1': ofKind(AtomicKind.Float),
  'atomic/1': (_, cell) => isAtomic(cell),
  'compound/1': (_, cell) => isCompound(cell),
  'callable/1': (heap, cell) =>
    isCompound(cell) || (getAtomicKind(heap, cell) === AtomicKind.Atom && cell !== ATOMS.nil),
  'is_list/1': (heap, cell) => splitList(heap, cell).tail === ATOMS.nil,
  'ground/1': isGround,
  'acyclic_term/1': isAcyclic,
  'cyclic_term/1': (heap, cell) => !isAcyclic(heap, cell),
};
