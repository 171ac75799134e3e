/** Moves terms between the heap and the plain data that the rest of Precedent uses. */
import { grown } from '../facts/int-list';
import { isAtomic, NO_VALUE, type Value } from '../facts/value';
import { compound, variable, type Term } from '../term';
import { isCompound, isVariable, toStructureCell, type Cell, type Heap } from './heap';
import { Structure } from './layout';
import { cyclicTerm } from './stops';

/** Builds a term on the heap. `variables` holds the cell of each name, and is added to. */
export function putTerm(heap: Heap, root: Term, variables = new Map<string, Cell>()): Cell {
  const result = heap.allocate(1);
  const terms = [root];
  const targets = [result];
  for (let term = terms.pop(); term; term = terms.pop()) {
    const target = targets.pop()!;
    let cell: Cell;
    if (term.kind === 'compound') {
      const first = heap.openStructure(heap.constants.atom(term.name), term.args.length);
      cell = toStructureCell(first - Structure.Arguments);
      for (let i = term.args.length - 1; i >= 0; i--) {
        terms.push(term.args[i]!);
        targets.push(first + i);
      }
    } else if (term.kind === 'variable') {
      cell = variables.get(term.name) ?? target << 2;
      variables.set(term.name, cell);
    } else cell = heap.constants.intern(term);
    heap.cells[target] = cell;
  }
  return heap.cells[result]!;
}

/** Builds a compound of the fact store on the heap. */
export function putValue(heap: Heap, root: Value): Cell {
  const { constants } = heap;
  const result = heap.allocate(1);
  const pending = [root, result];
  while (pending.length > 0) {
    const target = pending.pop()!;
    const value = pending.pop()!;
    const arity = constants.arityOf(value);
    const first = heap.openStructure(constants.partOf(value, 0), arity);
    heap.cells[target] = toStructureCell(first - Structure.Arguments);
    for (let i = 0; i < arity; i++) {
      const part = constants.partOf(value, i + 1);
      heap.tick();
      if (isAtomic(part)) heap.cells[first + i] = part;
      else pending.push(part, first + i);
    }
  }
  return heap.cells[result]!;
}

/** No structure is looked up in the fact store if it has more cells than this. */
const LARGEST_KEY = 1000;

/**
 * Finds a ground structure in the fact store. Returns `NO_VALUE` if no fact holds it, and undefined
 * if that is not known.
 */
export function findValue(heap: Heap, root: Cell): Value | undefined {
  const order = [root];
  for (let i = 0; i < order.length; i++) {
    const cell = order[i]!;
    if (isVariable(cell)) return undefined;
    if (!isCompound(cell)) continue;
    if (order.length + heap.arityOf(cell) > LARGEST_KEY) return undefined;
    order.push(...heap.argumentsOf(cell));
  }
  heap.chargeSize(order.length);
  const values = new Map<Cell, Value>();
  for (const cell of order.filter(isCompound).reverse()) {
    const args = heap.argumentsOf(cell).map((argument) => values.get(argument) ?? argument);
    const parts = Int32Array.of(heap.nameOf(cell), ...args);
    const value = heap.constants.compound(parts, 0, parts.length, false);
    if (value === NO_VALUE) return NO_VALUE;
    values.set(cell, value);
  }
  return values.get(root);
}

/** What a term costs in the memory budget once it is an object, in cells. */
export const OBJECT_CELLS = 16;

/** Reads terms off the heap as it is now. What is shared there is shared in the result. */
export class TermReader {
  // Parallel lists with one entry for each structure or variable read: its cell, its finished term,
  // and its size when written out, which sharing can make exponential.
  private readonly cells: Cell[] = [];
  private readonly terms: (Term | undefined)[] = [];
  private readonly sizes: number[] = [];
  /** The entries that wait for an argument, each followed by that argument's position. */
  private readonly open: number[] = [];
  private unnamed = 0;

  constructor(private readonly heap: Heap) {}

  /** Reads a term that will be written out or walked, and so charges for its full size. */
  whole(start: Cell): Term {
    const cell = this.heap.follow(start);
    if (isAtomic(cell)) return this.heap.constants.constantOf(cell);
    const entry = this.entryOf(cell);
    this.heap.afford(this.sizes[entry]!);
    this.heap.chargeSize(this.sizes[entry]!);
    return this.terms[entry]!;
  }

  term(start: Cell): Term {
    const cell = this.heap.follow(start);
    return isAtomic(cell) ? this.heap.constants.constantOf(cell) : this.terms[this.entryOf(cell)]!;
  }

  /** The unbound variables that have been read, by name. */
  variables(): Map<string, Cell> {
    const variables = new Map<string, Cell>();
    this.terms.forEach((term, entry) => {
      if (term?.kind === 'variable') variables.set(term.name, this.cells[entry]!);
    });
    return variables;
  }

  /**
   * The heap's notes are never cleared, so a note is trusted only if its entry points back to the
   * cell.
   */
  private find(cell: Cell): number {
    const { notes } = this.heap;
    const entry = cell >> 2 < notes.length ? notes[cell >> 2]! : 0;
    return entry < this.cells.length && this.cells[entry] === cell ? entry : -1;
  }

  private add(cell: Cell): number {
    const { heap } = this;
    const entry = this.cells.push(cell) - 1;
    heap.afford(entry * OBJECT_CELLS);
    if (cell >> 2 >= heap.notes.length) heap.notes = grown(heap.notes, heap.cells.length);
    heap.notes[cell >> 2] = entry;
    this.terms.push(isVariable(cell) ? variable(`_G${++this.unnamed}`) : undefined);
    this.sizes.push(1);
    return entry;
  }

  private entryOf(root: Cell): number {
    const known = this.find(root);
    if (known >= 0) return known;
    const entry = this.add(root);
    if (isCompound(root)) this.readStructure(entry);
    return entry;
  }

  private readStructure(root: number): void {
    const { heap, cells, terms, sizes, open } = this;
    for (let entry = root, position = 0; ;) {
      const cell = cells[entry]!;
      if (position < heap.arityOf(cell)) {
        const argument = heap.argumentOf(cell, position++);
        if (isAtomic(argument) || this.find(argument) >= 0) continue;
        const child = this.add(argument);
        if (isVariable(argument)) continue;
        open.push(entry, position);
        entry = child;
        position = 0;
        continue;
      }
      const args = new Array<Term>(position);
      for (let i = 0; i < position; i++) {
        const argument = heap.argumentOf(cell, i);
        const child = isAtomic(argument) ? -1 : this.find(argument);
        const term = child < 0 ? heap.constants.constantOf(argument) : terms[child];
        if (!term) throw cyclicTerm();
        args[i] = term;
        sizes[entry]! += child < 0 ? 1 : sizes[child]!;
      }
      terms[entry] = compound(heap.constants.contentOf(heap.nameOf(cell)) as string, args);
      if (open.length === 0) return;
      position = open.pop()!;
      entry = open.pop()!;
    }
  }
}

export function getTerm(heap: Heap, cell: Cell): Term {
  return new TermReader(heap).whole(cell);
}
