import type { Constants } from '../facts/constants';
import type { IntList } from '../facts/int-list';
import { small, Tag } from '../facts/value';
import { getArguments, type Callable, type Compound, type Term } from '../term';
import { CELLS_PER_STEP } from './heap';
import { Frame, Op, Structure } from './layout';

/** An instruction that touches more cells than this is charged by size. */
const FREE_CELLS = 64;

/** Writes the instructions of one clause, and gives each of its variables a slot. */
export class Assembler {
  readonly slots = new Map<string, number>();
  /** The number of cells in the clause's frame. */
  extent: number;
  /**
   * The most cells that the clause allocates, besides its frame, between two checks of the heap's
   * size.
   */
  allocation = 0;

  constructor(
    private readonly code: IntList,
    readonly constants: Constants,
    arity: number,
  ) {
    this.extent = Frame.Arguments + arity;
  }

  get here(): number {
    return this.code.length;
  }

  emit(...words: number[]): void {
    this.emitAll(words);
  }

  emitAll(words: readonly number[]): void {
    for (const word of words) this.code.push(word);
  }

  /**
   * Emits an instruction whose first operand is a later address. Call the returned function when
   * that address is reached.
   */
  forward(op: Op, ...operands: number[]): () => void {
    const reached = this.patch(this.here + 1);
    this.emit(op, 0, ...operands);
    return reached;
  }

  /**
   * Returns a function that sets the operand at `at` to the address that is current when it is
   * called.
   */
  patch(at: number): () => void {
    return () => void (this.code.items[at] = this.here);
  }

  newSlot(): number {
    return this.extent++;
  }

  slotOf(name: string): number {
    let slot = this.slots.get(name);
    if (slot === undefined) this.slots.set(name, (slot = this.newSlot()));
    return slot;
  }

  /**
   * Unifies the arguments with the head. An operand of `MatchStructure` is a constant, a slot to
   * unify with (tagged `Variable`), or a slot to set (tagged `Compound`): that of a variable's first
   * occurrence, or of an inner structure that a later instruction matches.
   */
  head(head: Callable): void {
    const structures: [slot: number, term: Compound][] = [];
    getArguments(head).forEach((argument, position) => {
      const slot = Frame.Arguments + position;
      if (argument.kind === 'compound') structures.push([slot, argument]);
      else if (argument.kind !== 'variable') {
        this.emit(Op.MatchAtomic, slot, this.constants.intern(argument));
      } else if (this.slots.has(argument.name)) {
        this.emit(Op.MatchSlots, slot, this.slotOf(argument.name));
      } else this.slots.set(argument.name, slot);
    });
    let cells = 0;
    for (const [slot, { name, args }] of structures) {
      this.emit(Op.MatchStructure, slot, this.constants.atom(name), small(args.length));
      for (const argument of args) {
        if (argument.kind === 'compound') {
          structures.push([this.extent, argument]);
          this.emit((this.newSlot() << 2) | Tag.Compound);
        } else if (argument.kind === 'variable') {
          const tag = this.slots.has(argument.name) ? Tag.Variable : Tag.Compound;
          this.emit((this.slotOf(argument.name) << 2) | tag);
        } else this.emit(this.constants.intern(argument));
      }
      cells += Structure.Arguments + args.length;
    }
    this.allocate(cells);
  }

  /**
   * Compiles `Variable = Term` with the head's instructions. For any other form it emits nothing
   * and returns false, because an inner structure would need a slot that backtracking does not
   * reset.
   */
  equation(left: Term, right: Term): boolean {
    const [named, term] = left.kind === 'variable' ? [left, right] : [right, left];
    const inner = term.kind === 'compound' ? term.args : [];
    if (
      named.kind !== 'variable' ||
      inner.length > FREE_CELLS ||
      inner.some((one) => one.kind === 'compound')
    )
      return false;
    const slot = this.slotOf(named.name);
    const operandOf = (one: Term) =>
      one.kind === 'variable' ? this.slotOf(one.name) << 2 : this.constants.intern(one);
    if (term.kind === 'variable') this.emit(Op.MatchSlots, slot, this.slotOf(term.name));
    else if (term.kind !== 'compound') this.emit(Op.MatchAtomic, slot, operandOf(term));
    else {
      this.emit(
        Op.MatchStructure,
        slot,
        this.constants.atom(term.name),
        small(inner.length),
        ...inner.map(operandOf),
      );
      this.allocation += Structure.Arguments + inner.length;
    }
    return true;
  }

  /** Emits `instruction`, then the sizes and the image of the arguments: see `Op`. */
  withArguments(instruction: readonly number[], args: readonly Term[]): void {
    const queue: Compound[] = [];
    let size = 0;
    const operandOf = (term: Term): number => {
      if (term.kind === 'variable') return this.slotOf(term.name) << 2;
      if (term.kind !== 'compound') return this.constants.intern(term);
      const offset = size;
      size += Structure.Arguments + term.args.length;
      queue.push(term);
      return (offset << 2) | Tag.Compound;
    };
    const operands = args.map(operandOf);
    const structures: number[] = [];
    for (const term of queue) {
      structures.push(this.constants.atom(term.name), small(term.args.length));
      for (const argument of term.args) structures.push(operandOf(argument));
    }
    this.allocate(size + Frame.Arguments + args.length);
    this.emitAll([...instruction, size, args.length, ...structures, ...operands]);
  }

  /**
   * Runs `body`, and emits an instruction that makes the slots which it gives out unbound
   * variables.
   */
  withFreshSlots(body: () => void): void {
    const first = this.extent;
    const at = this.here;
    this.emit(Op.Fresh, first, first);
    body();
    this.code.items[at + 2] = this.extent;
  }

  private allocate(cells: number): void {
    this.allocation += cells;
    if (cells > FREE_CELLS) this.emit(Op.Charge, Math.floor(cells / CELLS_PER_STEP));
  }
}
