/** Walks over terms on the heap. Each is charged by size, and ends on a cyclic term. */
import { ATOMS } from '../builtins/atoms';
import { chargeDigits } from '../builtins/numbers';
import { AtomicKind } from '../facts/atomic-table';
import { compare, compareText } from '../terms';
import { isCompound, isSmall, isVariable, MetPairs, type Cell, type Heap } from './heap';
import { cyclicTerm } from './stops';

/** Calls `visit` on each unbound variable, left to right, until it returns false. */
function everyVariable(heap: Heap, root: Cell, visit: (variable: Cell) => boolean): boolean {
  const stack = [heap.follow(root)];
  let met: MetPairs | undefined;
  for (let visits = 0, cell = stack.pop(); cell !== undefined; cell = stack.pop()) {
    heap.tick();
    if (isVariable(cell) && !visit(cell)) return false;
    if (!isCompound(cell)) continue;
    visits += heap.arityOf(cell);
    if (visits > heap.top && !(met ??= new MetPairs(heap)).isNew(cell, 0)) continue;
    for (let i = heap.arityOf(cell) - 1; i >= 0; i--) stack.push(heap.argumentOf(cell, i));
  }
  return true;
}

export function isGround(heap: Heap, cell: Cell): boolean {
  return everyVariable(heap, cell, () => false);
}

export function listUnboundCells(heap: Heap, cell: Cell): Cell[] {
  const found = new Set<Cell>();
  everyVariable(heap, cell, (variable) => found.add(variable).size > 0);
  return [...found];
}

export function isAcyclic(heap: Heap, root: Cell): boolean {
  const enum Mark {
    Open = 1,
    Closed = 2,
  }
  const marks = new Uint8Array(heap.top);
  heap.chargeSize(heap.top >> 6);
  // A negative entry marks the end of the structure whose cell is its complement.
  const stack = [heap.follow(root)].filter(isCompound);
  for (let cell = stack.pop(); cell !== undefined; cell = stack.pop()) {
    heap.tick();
    if (cell < 0) marks[~cell >> 2] = Mark.Closed;
    else if (marks[cell >> 2] === Mark.Open) return false;
    else if (marks[cell >> 2] !== Mark.Closed) {
      marks[cell >> 2] = Mark.Open;
      stack.push(~cell);
      for (const argument of heap.argumentsOf(cell)) if (isCompound(argument)) stack.push(argument);
    }
  }
  return true;
}

/**
 * Throws if a term is cyclic. Call it when a walk has met more cells than the heap has, which means
 * either sharing or a cycle.
 */
export function refuseCycle(heap: Heap, cell: Cell): void {
  if (!isAcyclic(heap, cell)) throw cyclicTerm();
}

/** `[]` is a reserved symbol, which comes after strings and before every atom. */
function rankOf(heap: Heap, cell: Cell): number {
  if (isVariable(cell)) return 0;
  if (isCompound(cell)) return 5;
  if (cell === ATOMS.nil) return 3;
  const kind = isSmall(cell) ? AtomicKind.Integer : heap.constants.kindOf(cell);
  return kind === AtomicKind.Atom ? 4 : kind === AtomicKind.String ? 2 : 1;
}

/** Compares all but the arguments of structures. */
function compareTops(heap: Heap, a: Cell, b: Cell): number {
  if (a === b) return 0;
  if (isSmall(a) && isSmall(b)) return a < b ? -1 : 1;
  const rank = rankOf(heap, a);
  if (rank !== rankOf(heap, b)) return rank - rankOf(heap, b);
  if (isVariable(a)) return a < b ? -1 : 1;
  if (isCompound(a)) {
    return heap.arityOf(a) - heap.arityOf(b) || compareTops(heap, heap.nameOf(a), heap.nameOf(b));
  }
  const { constants } = heap;
  if (rank === 1) {
    if (!isSmall(a)) chargeDigits(heap, constants.contentOf(a));
    return compare(constants.constantOf(a), constants.constantOf(b));
  }
  const text = String(constants.contentOf(a));
  heap.chargeSize(text.length >> 3);
  return compareText(text, String(constants.contentOf(b)));
}

/** The standard order of terms: negative, zero or positive. */
export function compareCells(heap: Heap, left: Cell, right: Cell): number {
  heap.tick();
  if (!isCompound(left) || !isCompound(right)) return compareTops(heap, left, right);
  const stack = [left, right];
  let met: MetPairs | undefined;
  for (let visits = 0; stack.length > 0; heap.tick()) {
    const b = stack.pop()!;
    const a = stack.pop()!;
    const order = compareTops(heap, a, b);
    if (order !== 0) return order;
    if (a === b || !isCompound(a)) continue;
    visits += heap.arityOf(a);
    if (visits > heap.top && !(met ??= new MetPairs(heap)).isNew(a, b)) continue;
    for (let i = heap.arityOf(a) - 1; i >= 0; i--) {
      stack.push(heap.argumentOf(a, i), heap.argumentOf(b, i));
    }
  }
  return 0;
}
