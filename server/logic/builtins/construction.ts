/** Taking terms apart and putting them together. */
import { isAtomic, small } from '../facts/value';
import { isCompound, isVariable, type Cell, type Heap } from '../prover/heap';
import { domainError } from '../prover/stops';
import { listUnboundCells } from '../prover/walks';
import { EMPTY_LIST } from '../term';
import {
  atomText,
  freshVariables,
  makeList,
  requireCount,
  requireInteger,
  requireList,
  wrongType,
} from './arguments';
import { ATOMS } from './atoms';
import type { Family } from './builtin';
import { copyTerm } from './control';

function build(heap: Heap, name: Cell, args: readonly Cell[]): Cell {
  if (args.length === 0 ? !isAtomic(name) : atomText(heap, name) === undefined) {
    throw wrongType(heap, isAtomic(name) ? 'atom' : 'atomic', name);
  }
  return args.length === 0 ? name : heap.structure(name, args);
}

function requireCompound(heap: Heap, cell: Cell): Cell {
  if (!isCompound(cell)) throw wrongType(heap, 'compound', cell);
  return cell;
}

function functor(heap: Heap, term: Cell, name: Cell, arity: Cell): boolean {
  if (isVariable(term)) {
    return heap.unify(term, build(heap, name, freshVariables(heap, requireCount(heap, arity))));
  }
  if (!isCompound(term)) return heap.unify(name, term) && heap.unify(arity, small(0));
  return heap.unify(name, heap.nameOf(term)) && heap.unify(arity, small(heap.arityOf(term)));
}

export const CONSTRUCTION: Family = {
  'functor/3': functor,
  'compound_name_arity/3': (heap, term, name, arity) =>
    functor(heap, isVariable(term) ? term : requireCompound(heap, term), name, arity),
  '$arg/3': (heap, position, term, argument) => {
    const index = requireInteger(heap, position) - 1;
    const inside = index < heap.arityOf(requireCompound(heap, term)) && index >= 0;
    return inside && heap.unify(argument, heap.argumentOf(term, index));
  },
  '=../2': (heap, term, list) => {
    if (!isVariable(term)) {
      const parts = isCompound(term) ? [heap.nameOf(term), ...heap.argumentsOf(term)] : [term];
      return heap.unify(list, makeList(heap, parts));
    }
    const [name, ...args] = requireList(heap, list);
    if (name === undefined) throw domainError('non_empty_list', EMPTY_LIST);
    return heap.unify(term, build(heap, name, args));
  },
  'compound_name_arguments/3': (heap, term, name, args) => {
    if (isVariable(term)) return heap.unify(term, build(heap, name, requireList(heap, args)));
    const list = makeList(heap, heap.argumentsOf(requireCompound(heap, term)));
    return heap.unify(name, heap.nameOf(term)) && heap.unify(args, list);
  },
  'copy_term/2': (machine, term, copy) => machine.unify(copy, copyTerm(machine, term)),
  'term_variables/2': (heap, term, list) =>
    heap.unify(list, makeList(heap, listUnboundCells(heap, term))),
  'numbervars/3': (heap, term, start, end) => {
    const { constants } = heap;
    let next = requireInteger(heap, start);
    for (const variable of listUnboundCells(heap, term)) {
      heap.bind(variable, heap.structure(ATOMS.numberedVariable, [constants.integer(next++)]));
    }
    return heap.unify(end, constants.integer(next));
  },
};
