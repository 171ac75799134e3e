import type { Constants } from '../facts/constants';
import { grown, IntList } from '../facts/int-list';
import { small, Tag, getTag, type Value } from '../facts/value';
import { Structure } from './layout';
import { OutOfBudget } from './stops';

/** A value on the heap. An unbound variable is a cell that refers to itself. */
export type Cell = Value;

/** Walking this many cells of a term costs one step. It must be a power of two. */
export const CELLS_PER_STEP = 8;

/** Holds the terms of one query and their bindings, and counts the steps spent on them. */
export class Heap {
  /** This array is replaced when the heap grows, so do not hold it across an allocation. */
  cells: Int32Array = new Int32Array(1024);
  top = 0;
  /**
   * Cells below this address are older than the latest choice point, so binding one must be
   * recorded on the trail.
   */
  boundary = 0;
  readonly trail = new IntList();
  /**
   * The number of free cells kept above `top`, so that compiled code may allocate without checking.
   */
  margin = 0;

  steps = 0;
  stepLimit = 0;
  /** The memory budget, in cells. */
  memoryLimit = 0;
  ticks = 0;
  /** Scratch space with one entry for each address, used by whichever `TermReader` is at work. */
  notes: Int32Array = new Int32Array(0);
  private readonly pairs = new IntList();

  constructor(readonly constants: Constants) {}

  charge(steps: number): void {
    if ((this.steps += steps) > this.stepLimit) throw new OutOfBudget('steps');
  }

  /** Charges for work on this many cells or characters. */
  chargeSize(size: number): void {
    this.charge(Math.floor(size / CELLS_PER_STEP));
  }

  /** Charges for one cell. */
  tick(): void {
    if (++this.ticks < CELLS_PER_STEP) return;
    this.ticks = 0;
    this.charge(1);
  }

  /** Gives up unless this many more cells would fit in the budget. */
  afford(cells: number): void {
    if (this.top + cells > this.memoryLimit) throw new OutOfBudget('memory');
  }

  /** Makes the heap long enough for `end` cells and the margin. */
  reserve(end: number): void {
    if (end + this.margin > this.cells.length) this.cells = grown(this.cells, end + this.margin);
  }

  allocate(size: number): number {
    this.afford(size);
    const address = this.top;
    this.reserve((this.top += size));
    return address;
  }

  variable(): Cell {
    const address = this.allocate(1);
    return (this.cells[address] = address << 2);
  }

  /**
   * Allocates a structure whose arguments the caller must fill, and returns the address of the
   * first.
   */
  openStructure(name: Value, arity: number): number {
    const address = this.allocate(Structure.Arguments + arity);
    this.cells[address + Structure.Name] = name;
    this.cells[address + Structure.Arity] = small(arity);
    return address + Structure.Arguments;
  }

  structure(name: Value, args: ArrayLike<Cell>): Cell {
    const first = this.openStructure(name, args.length);
    for (let i = 0; i < args.length; i++) this.cells[first + i] = args[i]!;
    return toStructureCell(first - Structure.Arguments);
  }

  nameOf(structure: Cell): Value {
    return this.cells[(structure >> 2) + Structure.Name]!;
  }

  arityOf(structure: Cell): number {
    return this.cells[(structure >> 2) + Structure.Arity]! >> 2;
  }

  /** Returns a structure's argument, counting from 0, with its bindings followed. */
  argumentOf(structure: Cell, position: number): Cell {
    return this.follow(this.cells[(structure >> 2) + Structure.Arguments + position]!);
  }

  argumentsOf(structure: Cell): Cell[] {
    const args: Cell[] = [];
    for (let i = 0, arity = this.arityOf(structure); i < arity; i++) {
      args.push(this.argumentOf(structure, i));
    }
    return args;
  }

  isStructure(cell: Cell, name: Value, arity: number): boolean {
    return isCompound(cell) && this.nameOf(cell) === name && this.arityOf(cell) === arity;
  }

  follow(cell: Cell): Cell {
    return follow(this.cells, cell);
  }

  bind(variable: Cell, value: Cell): void {
    const address = variable >> 2;
    this.cells[address] = value;
    if (address < this.boundary) this.trail.push(address);
  }

  undoTo(height: number): void {
    const { cells, trail } = this;
    for (let i = trail.length - 1; i >= height; i--) {
      const address = trail.items[i]!;
      cells[address] = address << 2;
    }
    trail.length = height;
  }

  /** Unifies two cells. There is no occurs check, as in SWI-Prolog. */
  unify(left: Cell, right: Cell): boolean {
    const a = follow(this.cells, left);
    const b = follow(this.cells, right);
    if (isCompound(a) && isCompound(b)) return this.unifyStructures(a, b);
    return this.unifyLeaf(a, b);
  }

  /** Whether `check` holds after unifying, with every binding undone afterwards. */
  tentatively(left: Cell, right: Cell, check: (unified: boolean) => boolean): boolean {
    const { boundary } = this;
    const height = this.trail.length;
    this.boundary = this.top;
    const result = check(this.unify(left, right));
    this.undoTo(height);
    this.boundary = boundary;
    return result;
  }

  private unifyLeaf(a: Cell, b: Cell): boolean {
    if (a === b) return true;
    // Of two variables the younger is bound, since it seldom needs the trail.
    if (isVariable(b) && (!isVariable(a) || b > a)) this.bind(b, a);
    else if (isVariable(a)) this.bind(a, b);
    else return false;
    return true;
  }

  private unifyStructures(left: Cell, right: Cell): boolean {
    const { cells, pairs } = this;
    let met: MetPairs | undefined;
    pairs.length = 0;
    for (let visits = 0, a = left >> 2, b = right >> 2; ; b = pairs.pop(), a = pairs.pop()) {
      if (a !== b && (++visits < this.top || (met ??= new MetPairs(this)).isNew(a, b))) {
        const arity = cells[a + Structure.Arity]!;
        if (cells[a] !== cells[b] || arity !== cells[b + Structure.Arity]) return false;
        for (let i = Structure.Arguments + (arity >> 2) - 1; i > 1; i--) {
          const x = follow(cells, cells[a + i]!);
          const y = follow(cells, cells[b + i]!);
          this.tick();
          if (isCompound(x) && isCompound(y)) {
            pairs.push(x >> 2);
            pairs.push(y >> 2);
          } else if (!this.unifyLeaf(x, y)) return false;
        }
      }
      if (pairs.length === 0) return true;
    }
  }
}

/**
 * The pairs of structures that a walk has already met. A walk starts this record once it has met
 * more structures than the heap has cells, since the terms must then be shared or cyclic.
 */
export class MetPairs {
  private readonly met = new Set<string>();

  constructor(private readonly heap: Heap) {}

  isNew(a: number, b: number): boolean {
    const { size } = this.met;
    this.heap.afford(size * 32);
    return this.met.add(`${a} ${b}`).size > size;
  }
}

export function follow(cells: Int32Array, start: Cell): Cell {
  let cell = start;
  while ((cell & 3) === 0) {
    const next = cells[cell >> 2]!;
    if (next === cell) break;
    cell = next;
  }
  return cell;
}

export function toStructureCell(address: number): Cell {
  return (address << 2) | Tag.Compound;
}

export function isVariable(cell: Cell): boolean {
  return getTag(cell) === Tag.Variable;
}

export function isCompound(cell: Cell): boolean {
  return getTag(cell) === Tag.Compound;
}

export function isSmall(cell: Cell): boolean {
  return getTag(cell) === Tag.Small;
}
