/** Reading a built-in's arguments, with the ISO error for each way in which one can be wrong. */
import { AtomicKind } from '../facts/atomic-table';
import { Tag, getTag } from '../facts/value';
import { isSmall, isVariable, toStructureCell, type Cell, type Heap } from '../prover/heap';
import { Structure } from '../prover/layout';
import { cyclicTerm, domainError, typeError, Unbound, type Thrown } from '../prover/stops';
import { getTerm } from '../prover/transfer';
import { ATOMS } from './atoms';

export function wrongType(heap: Heap, type: string, found: Cell): Thrown {
  return isVariable(found) ? new Unbound() : typeError(type, getTerm(heap, found));
}

export function requireBound(cell: Cell): Cell {
  if (isVariable(cell)) throw new Unbound();
  return cell;
}

/** The kind of an atomic term. */
export function getAtomicKind(heap: Heap, cell: Cell): AtomicKind | undefined {
  if (isSmall(cell)) return AtomicKind.Integer;
  return getTag(cell) === Tag.Interned ? heap.constants.kindOf(cell) : undefined;
}

export function atomText(heap: Heap, cell: Cell): string | undefined {
  return getAtomicKind(heap, cell) === AtomicKind.Atom
    ? String(heap.constants.contentOf(cell))
    : undefined;
}

/** An integer as a JavaScript number, which is inexact only far beyond any size or position. */
export function requireInteger(heap: Heap, cell: Cell): number {
  if (getAtomicKind(heap, cell) !== AtomicKind.Integer) throw wrongType(heap, 'integer', cell);
  return heap.constants.numberOf(cell);
}

export function requireCount(heap: Heap, cell: Cell): number {
  const count = requireInteger(heap, cell);
  if (count < 0) throw domainError('not_less_than_zero', getTerm(heap, cell));
  return count;
}

/** The leading items of a list, and what follows them: `[]` for a proper list. */
export function splitList(heap: Heap, list: Cell): { items: Cell[]; tail: Cell } {
  const items: Cell[] = [];
  let tail = list;
  for (; heap.isStructure(tail, ATOMS.cell, 2); tail = heap.argumentOf(tail, 1)) {
    if (items.push(heap.argumentOf(tail, 0)) > heap.top) throw cyclicTerm();
  }
  heap.chargeSize(items.length);
  return { items, tail };
}

export function requireList(heap: Heap, list: Cell): Cell[] {
  const { items, tail } = splitList(heap, list);
  if (tail === ATOMS.nil) return items;
  throw wrongType(heap, 'list', isVariable(tail) ? tail : list);
}

const LIST_CELL_SIZE = Structure.Arguments + 2;

export function makeList(heap: Heap, items: readonly Cell[], tail: Cell = ATOMS.nil): Cell {
  heap.chargeSize(items.length);
  heap.afford(items.length * LIST_CELL_SIZE);
  let list = tail;
  for (let i = items.length - 1; i >= 0; i--) {
    const first = heap.openStructure(ATOMS.cell, 2);
    heap.cells[first] = items[i]!;
    heap.cells[first + 1] = list;
    list = toStructureCell(first - Structure.Arguments);
  }
  return list;
}

export function freshVariables(heap: Heap, count: number): Cell[] {
  heap.afford(count * LIST_CELL_SIZE);
  heap.chargeSize(count);
  return Array.from({ length: count }, () => heap.variable());
}
