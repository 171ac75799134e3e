/**
 * A sliding collector for the heap. It keeps cells in their order, on which choice points, the trail
 * and the standard order of variables all rely. A cell's new address is the number of live cells
 * below it, read from a bitmap.
 */
import { IntList } from '../facts/int-list';
import { isAtomic } from '../facts/value';
import { isVariable, toStructureCell, type Cell } from './heap';
import { ChoicePoint, Structure } from './layout';
import type { Machine } from './machine';

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

class LiveCells {
  private readonly bits: Int32Array;
  private readonly before: Int32Array;
  private readonly pending = new IntList();

  constructor(
    private readonly cells: Int32Array,
    top: number,
  ) {
    this.bits = new Int32Array((top >> 5) + 1);
    this.before = new Int32Array(this.bits.length);
  }

  has(address: number): boolean {
    return (this.bits[address >> 5]! & (1 << address)) !== 0;
  }

  /** A variable keeps only its own cell alive, and not the frame or structure around it. */
  mark(root: Cell): void {
    const { cells, bits, pending } = this;
    if (!isAtomic(root)) pending.push(root);
    while (pending.length > 0) {
      const cell = pending.pop();
      const start = cell >> 2;
      if (this.has(start)) continue;
      const size = isVariable(cell)
        ? 1
        : Structure.Arguments + (cells[start + Structure.Arity]! >> 2);
      for (let address = start; address < start + size; address++) {
        bits[address >> 5]! |= 1 << address;
        const content = cells[address]!;
        if (!isAtomic(content) && !this.has(content >> 2)) pending.push(content);
      }
    }
  }

  /** Moves the live cells down, and returns the new top. */
  slide(): number {
    const { cells, bits, before } = this;
    for (let word = 1; word < bits.length; word++) {
      before[word] = before[word - 1]! + countBits(bits[word - 1]!);
    }
    let top = 0;
    for (let word = 0; word < bits.length; word++) {
      for (let rest = bits[word]!; rest !== 0; rest &= rest - 1) {
        cells[top++] = this.movedCell(cells[(word << 5) + 31 - Math.clz32(rest & -rest)]!);
      }
    }
    return top;
  }

  moved(address: number): number {
    const word = address >> 5;
    return this.before[word]! + countBits(this.bits[word]! & ~(-1 << address));
  }

  movedCell(cell: Cell): Cell {
    return isAtomic(cell) ? cell : (this.moved(cell >> 2) << 2) | (cell & 3);
  }
}

export function collectGarbage(machine: Machine): void {
  const { choices, log, trail } = machine;
  const live = new LiveCells(machine.cells, machine.top);
  live.mark(toStructureCell(machine.root));
  for (let i = 0; i < log.length; i++) live.mark(log.items[i]!);
  for (
    let choice: number = ChoicePoint.Size;
    choice <= machine.choice;
    choice += ChoicePoint.Size
  ) {
    live.mark(toStructureCell(choices[choice + ChoicePoint.Frame]!));
  }
  live.mark(toStructureCell(machine.frame));

  machine.top = live.slide();
  machine.root = live.moved(machine.root);
  machine.frame = live.moved(machine.frame);
  machine.boundary = live.moved(machine.boundary);
  for (let i = 0; i < log.length; i++) log.items[i] = live.movedCell(log.items[i]!);

  // A binding need only be undone if its cell is live, and older than the choice point before it.
  let kept = 0;
  for (let choice = 0; choice <= machine.choice; choice += ChoicePoint.Size) {
    const top = choices[choice + ChoicePoint.Top]!;
    const from = choices[choice + ChoicePoint.Trail]!;
    const to =
      choice < machine.choice
        ? choices[choice + ChoicePoint.Size + ChoicePoint.Trail]!
        : trail.length;
    choices[choice + ChoicePoint.Trail] = kept;
    choices[choice + ChoicePoint.Top] = live.moved(top);
    choices[choice + ChoicePoint.Frame] = live.moved(choices[choice + ChoicePoint.Frame]!);
    for (let i = from; i < to; i++) {
      const address = trail.items[i]!;
      if (address < top && live.has(address)) trail.items[kept++] = live.moved(address);
    }
  }
  trail.length = kept;
}
