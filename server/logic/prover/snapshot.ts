/**
 * Terms kept off the heap, where backtracking leaves them alone: for `findall`, tables and copies.
 * A snapshot is in prefix order. A structure is its arity tagged `Compound`, its name, then its
 * arguments. Variables are numbered as they appear, so variants have equal snapshots.
 */
import { IntList } from '../facts/int-list';
import { isAtomic, Tag } from '../facts/value';
import { isVariable, toStructureCell, type Cell, type Heap } from './heap';
import { Structure } from './layout';
import { refuseCycle } from './walks';

/**
 * Follows bindings like `Heap.follow`, but stops at a variable that temporarily holds its own
 * negative number.
 */
function resolved(cells: Int32Array, start: Cell): Cell {
  let cell = start;
  while (isVariable(cell) && cell >= 0 && cells[cell >> 2] !== cell) cell = cells[cell >> 2]!;
  return cell;
}

export class SnapshotWriter {
  /** The addresses of the variables met since `begin`, in order. */
  readonly variables = new IntList();
  private readonly pending = new IntList();
  out = new IntList();

  constructor(private readonly heap: Heap) {}

  /**
   * Starts a snapshot. The terms added before `end` share their variables, whose cells hold their
   * numbers meanwhile.
   */
  begin(out: IntList): void {
    this.out = out;
    this.variables.length = 0;
  }

  end(): void {
    const { variables } = this;
    const { cells } = this.heap;
    for (let i = 0; i < variables.length; i++)
      cells[variables.items[i]!] = variables.items[i]! << 2;
  }

  write(out: IntList, cell: Cell): void {
    this.begin(out);
    this.add(cell);
    this.end();
  }

  add(root: Cell): void {
    const cell = resolved(this.heap.cells, root);
    if (isAtomic(cell)) this.out.push(cell);
    else this.addTerm(cell);
  }

  private addTerm(root: Cell): void {
    const { heap, out, pending, variables } = this;
    const { cells } = heap;
    let suspicious = out.length + heap.top;
    pending.length = 0;
    for (let cell = root; ; cell = pending.pop()) {
      cell = resolved(cells, cell);
      if (isAtomic(cell)) out.push(cell);
      else if (cell < 0) out.push(~(cell >> 2) << 2);
      else if (isVariable(cell)) {
        out.push(variables.length << 2);
        cells[cell >> 2] = ~variables.length << 2;
        variables.push(cell >> 2);
      } else {
        const address = cell >> 2;
        const arity = cells[address + Structure.Arity]! >> 2;
        out.push((arity << 2) | Tag.Compound);
        out.push(cells[address + Structure.Name]!);
        for (let i = arity - 1; i >= 0; i--)
          pending.push(cells[address + Structure.Arguments + i]!);
        heap.afford(out.length);
        if (out.length + pending.length > suspicious) {
          suspicious = Infinity;
          this.refuseCycle(root);
        }
      }
      if (pending.length === 0) return;
    }
  }

  private refuseCycle(root: Cell): void {
    this.end();
    refuseCycle(this.heap, root);
    const { variables } = this;
    for (let i = 0; i < variables.length; i++) this.heap.cells[variables.items[i]!] = ~i << 2;
  }
}

export class SnapshotReader {
  position = 0;
  /** The variables made since `begin`. */
  readonly variables = new IntList();
  private readonly targets = new IntList();
  private items: Int32Array = new Int32Array();

  constructor(private readonly heap: Heap) {}

  begin(items: Int32Array, position: number): this {
    this.items = items;
    this.position = position;
    this.variables.length = 0;
    return this;
  }

  /** Builds the next term on the heap. */
  next(): Cell {
    const first = this.items[this.position]!;
    if (!isAtomic(first)) return this.nextTerm();
    this.position++;
    return first;
  }

  private nextTerm(): Cell {
    const { heap, items, targets, variables } = this;
    const result = heap.allocate(1);
    targets.length = 0;
    for (let target = result; ; target = targets.pop()) {
      let cell = items[this.position++]!;
      if (isVariable(cell)) {
        if (cell >> 2 === variables.length) variables.push(target << 2);
        cell = variables.items[cell >> 2]!;
      } else if (!isAtomic(cell)) {
        const arity = cell >> 2;
        const first = heap.openStructure(items[this.position++]!, arity);
        for (let i = arity - 1; i >= 0; i--) targets.push(first + i);
        cell = toStructureCell(first - Structure.Arguments);
      }
      heap.cells[target] = cell;
      if (targets.length === 0) return heap.cells[result]!;
    }
  }
}
