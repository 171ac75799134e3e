import { AtomicKind } from '../facts/atomic-table';
import type { Value } from '../facts/value';
import { isCompound, isSmall, isVariable, type Cell, type Heap } from '../prover/heap';
import { isoError, shown, Unbound, type Thrown } from '../prover/stops';
import { getTerm } from '../prover/transfer';
import { refuseCycle } from '../prover/walks';
import { compound, integer, splitPredicate } from '../term';
import { getAtomicKind, requireCount, requireInteger, wrongType } from './arguments';
import { ATOMS, systemAtom } from './atoms';
import type { Builtin, Family } from './builtin';
import { FUNCTIONS, type MathFunction } from './functions';
import { cellOfNumber, compareNumbers, getNumber, type Numeric } from './numbers';

/** By arity, then name. */
const functions = [0, 1, 2].map(() => new Map<Value, MathFunction>());
for (const [predicate, apply] of Object.entries(FUNCTIONS)) {
  const { name, arity } = splitPredicate(predicate);
  functions[arity]!.set(systemAtom(name), apply);
}

function notEvaluable(heap: Heap, cell: Cell): Thrown {
  const name = heap.constants.constantOf(isCompound(cell) ? heap.nameOf(cell) : cell);
  const indicator = compound('/', [name, integer(isCompound(cell) ? heap.arityOf(cell) : 0)]);
  const message = `it needs a number, but got ${shown(getTerm(heap, cell))}`;
  return isoError('type_error', ['evaluable', indicator], message);
}

function evaluateLeaf(heap: Heap, cell: Cell): Numeric {
  if (isVariable(cell)) throw new Unbound();
  const number = getNumber(heap, cell) ?? functions[0]!.get(cell)?.(0, 0, heap);
  if (number !== undefined) return number;
  if (getAtomicKind(heap, cell) !== AtomicKind.String) throw notEvaluable(heap, cell);
  // As in SWI-Prolog, "a" stands for its character code.
  const text = String(heap.constants.contentOf(cell));
  if (text.length > 2 || [...text].length !== 1) throw wrongType(heap, 'character', cell);
  return text.codePointAt(0)!;
}

export function evaluate(heap: Heap, root: Cell): Numeric {
  if (isSmall(root)) return root >> 2;
  if (!isCompound(root)) return evaluateLeaf(heap, root);
  const values: Numeric[] = [];
  // A structure comes up twice: to be opened, then, under a mark, to be applied to its values.
  const pending: (Cell | 'apply')[] = [root];
  for (let visits = 0, next = pending.pop(); next !== undefined; next = pending.pop()) {
    heap.tick();
    if (next === 'apply') {
      const cell = pending.pop() as Cell;
      const arity = heap.arityOf(cell);
      const b = arity === 2 ? values.pop()! : 0;
      values.push(functions[arity]!.get(heap.nameOf(cell))!(values.pop()!, b, heap));
    } else if (!isCompound(next)) values.push(evaluateLeaf(heap, next));
    else {
      if (++visits === heap.top) refuseCycle(heap, root);
      const arity = heap.arityOf(next);
      if (functions[arity]?.has(heap.nameOf(next))) {
        pending.push(next, 'apply');
        for (let i = arity - 1; i >= 0; i--) pending.push(heap.argumentOf(next, i));
      } else if (heap.isStructure(next, ATOMS.cell, 2) && heap.argumentOf(next, 1) === ATOMS.nil) {
        pending.push(heap.argumentOf(next, 0));
      } else throw notEvaluable(heap, next);
    }
  }
  return values[0]!;
}

function comparing(test: (order: number) => boolean): Builtin {
  return (heap, a, b) => test(compareNumbers(evaluate(heap, a), evaluate(heap, b)));
}

function apply(heap: Heap, name: '+/2' | '-/2', a: Cell, b: Numeric): Cell {
  return cellOfNumber(heap, FUNCTIONS[name]!(evaluate(heap, a), b, heap));
}

export const ARITHMETIC: Family = {
  'is/2': (heap, result, expression) =>
    heap.unify(result, cellOfNumber(heap, evaluate(heap, expression))),
  '</2': comparing((order) => order < 0),
  '>/2': comparing((order) => order > 0),
  '=</2': comparing((order) => order <= 0),
  '>=/2': comparing((order) => order >= 0),
  '=:=/2': comparing((order) => order === 0),
  '=\\=/2': comparing((order) => order !== 0),
  'succ/2': (heap, before, after) => {
    if (isVariable(before)) {
      return requireCount(heap, after) > 0 && heap.unify(before, apply(heap, '-/2', after, 1));
    }
    requireCount(heap, before);
    if (!isVariable(after)) requireCount(heap, after);
    return heap.unify(after, apply(heap, '+/2', before, 1));
  },
  'plus/3': (heap, a, b, sum) => {
    if (isVariable(a)) return heap.unify(a, apply(heap, '-/2', sum, evaluate(heap, b)));
    if (isVariable(b)) return heap.unify(b, apply(heap, '-/2', sum, evaluate(heap, a)));
    return heap.unify(sum, apply(heap, '+/2', a, evaluate(heap, b)));
  },
  '$integer/1': (heap, cell) => !Number.isNaN(requireInteger(heap, cell)),
  '$small_integers/2': (_, a, b) => isSmall(a) && isSmall(b),
};
