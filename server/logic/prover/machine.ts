import { grown, IntList } from '../facts/int-list';
import type { FactRelation } from '../facts/relation';
import { small } from '../facts/value';
import type { FactBlock } from '../knowledge/source';
import { collectGarbage } from './collector';
import { Heap, toStructureCell, type Cell } from './heap';
import { ChoicePoint, ChoiceKind, CallFlag, Frame, Op, Structure } from './layout';
import type { Code, Procedure } from './procedure';
import type { CompiledProgram } from './program';
import { SnapshotReader, SnapshotWriter } from './snapshot';
import { OutOfBudget, type Thrown } from './stops';
import { AnswerTables } from './tables';

/** The heap is never collected while it has fewer cells than this. */
const SMALLEST_COLLECTION = 1 << 19;
const STEPS_BETWEEN_CHECKS = 4096;
export const UNBOUNDED = 0x3fffffff;

/** How much of each derivation is kept. */
export const enum Recording {
  Nothing,
  /** Keeps the proof of each solution, and the first proof of each tabled answer. */
  First,
  /** Also keeps every other derivation of each tabled answer. */
  All,
}

export interface OpenBlock extends FactBlock {
  /** On an empty block that stands for the facts which a query brings: their predicate. */
  readonly filledBy?: string;
}

/** The whole state of a search, which `run` advances. */
export class Machine extends Heap {
  /** The next instruction, and the frame that it runs in. Up to date whenever `run` calls out. */
  address: number = Op.Fail;
  frame = 0;
  /** The frame that the query returns to. Its argument holds the query's variables. */
  root = 0;
  choices: Int32Array = new Int32Array(16 * ChoicePoint.Size);
  /** The offset of the latest choice point. */
  choice = 0;

  /** The proof so far, in preorder: each call's frame, and a small integer for each branch. */
  readonly log = new IntList();
  /**
   * The size of the proof so far, including steps that it is committed to. An unguarded call fails
   * if this exceeds the bound.
   */
  weight = 0;
  bound = UNBOUNDED;
  /** The least weight at which a call failed for exceeding the bound. */
  leastPruned = Infinity;

  /**
   * The next call runs `checkpoint` once the step count or the top of the heap reaches these
   * limits.
   */
  stepsChecked = 0;
  topChecked = 0;
  private collectAt = 0;
  private sweepAt = SMALLEST_COLLECTION;

  readonly writer = new SnapshotWriter(this);
  readonly reader = new SnapshotReader(this);
  readonly tables = new AnswerTables();
  /** The solutions of the `findall`s in progress, and where each one's start. */
  readonly bags = new IntList();
  readonly bagStarts = new IntList();
  readonly scratch = new IntList();
  /** Whether the machine stopped in the middle of a step. If so, it cannot take another query. */
  spoiled = false;
  /** The exception on its way to a handler. */
  thrown: Thrown | undefined;
  /** The arguments of the built-in that is being called. */
  readonly args = new Int32Array(8);
  /** Procedures called at run time, by name and then arity. */
  readonly called = new Map<Cell, Procedure[]>();
  /** The facts that hold only for this machine's queries, by predicate, and the constants in them. */
  readonly queryFacts = new Map<string, FactRelation>();
  readonly pinned: Cell[] = [];

  constructor(
    readonly program: CompiledProgram,
    readonly recording: Recording,
  ) {
    super(program.constants.overlay());
  }

  /** Clears all but the tables, for a query that may take this many steps and cells. */
  reset(steps: number, cells: number): void {
    this.steps = this.ticks = this.stepsChecked = 0;
    this.stepLimit = steps;
    this.memoryLimit = cells;
    this.rewind();
  }

  /** Empties the stacks, to search again within the same budget. */
  rewind(): void {
    this.top = this.boundary = this.choice = this.topChecked = 0;
    this.weight = 1;
    this.trail.length = this.log.length = this.bags.length = this.bagStarts.length = 0;
    this.choices.fill(0, 0, ChoicePoint.Size);
    this.collectAt = Math.min(SMALLEST_COLLECTION, this.memoryLimit >> 1);
    this.leastPruned = Infinity;
    this.margin = this.program.margin;
  }

  /**
   * The memory in use, in cells. Reserved space is not counted, because it depends on earlier
   * queries.
   */
  get memoryUsed(): number {
    const stacks = this.top + this.trail.length + this.choice + this.log.length;
    return stacks + this.bags.length + this.keptCells;
  }

  /** The part of the memory that outlives a query. */
  get keptCells(): number {
    return this.tables.cells + this.constants.cells;
  }

  checkMemory(): void {
    if (this.memoryUsed > this.memoryLimit) throw new OutOfBudget('memory');
  }

  /**
   * Checks the budget and collects garbage. Collecting may move every cell, so this runs only at a
   * call.
   */
  checkpoint(): void {
    this.charge(0);
    if (this.top >= this.collectAt) {
      collectGarbage(this);
      const free = this.memoryLimit - this.memoryUsed;
      // With less than a quarter free, collecting would take more time than the steps pay for.
      if (free < this.memoryLimit >> 2) throw new OutOfBudget('memory');
      const live = this.top + this.choice + this.log.length;
      this.collectAt = this.top + Math.min(Math.max(SMALLEST_COLLECTION, 3 * live), free >> 1);
    }
    if (this.steps > this.stepsChecked) this.checkBudget();
    this.reserve(this.top + 1);
    this.topChecked = Math.min(this.collectAt, this.cells.length - this.margin);
  }

  checkBudget(): void {
    this.charge(0);
    if (this.constants.cells > this.sweepAt) this.sweepConstants();
    this.checkMemory();
    this.stepsChecked =
      this.steps + (Math.min(this.stepLimit - this.steps, STEPS_BETWEEN_CHECKS) | 0);
  }

  /** Drops the atoms and numbers that the query has made up and has no more use for. */
  private sweepConstants(): void {
    this.constants.keepOnly([
      this.cells.subarray(0, this.top),
      this.bags.view(),
      Int32Array.from(this.pinned),
      ...this.tables.views(),
    ]);
    this.called.clear();
    this.sweepAt = this.constants.cells + Math.max(SMALLEST_COLLECTION, this.memoryUsed);
  }

  /** Call this after compiling, because new code may need a wider margin of free cells. */
  adoptCode(): void {
    this.margin = this.program.margin;
    this.reserve(Math.max(this.top, this.topChecked) + 1);
  }

  pushChoice(kind: ChoiceKind, frame: number, a: number, b: number, c: number): void {
    const at = (this.choice += ChoicePoint.Size);
    if (at === this.choices.length) this.choices = grown(this.choices, 0);
    const { choices } = this;
    choices[at + ChoicePoint.Kind] = kind | (this.weight << ChoiceKind.Bits);
    choices[at + ChoicePoint.Frame] = frame;
    choices[at + ChoicePoint.Top] = this.boundary = this.top;
    choices[at + ChoicePoint.Trail] = this.trail.length;
    choices[at + ChoicePoint.Log] = this.log.length;
    choices[at + ChoicePoint.A] = a;
    choices[at + ChoicePoint.B] = b;
    choices[at + ChoicePoint.C] = c;
  }

  cutTo(choice: number): void {
    this.choice = choice;
    this.boundary = this.choices[choice + ChoicePoint.Top]!;
  }

  popChoice(): void {
    this.cutTo(this.choice - ChoicePoint.Size);
  }

  kindOfChoice(choice: number): ChoiceKind {
    return this.choices[choice + ChoicePoint.Kind]! & ChoiceKind.Mask;
  }

  /** Builds a frame at the top of the heap, for a call that does not come from an instruction. */
  pushFrame(args: ArrayLike<Cell>, parent: Cell, returnTo: number, flags: number): number {
    const size = Frame.Arguments - Structure.Arguments + args.length;
    const frame = this.openStructure(small(this.program.end.id), size) - Structure.Arguments;
    const { cells } = this;
    cells[frame + Frame.Parent] = parent;
    cells[frame + Frame.Return] = small(returnTo);
    cells[frame + Frame.Control] = (this.choice << CallFlag.HeightShift) | flags | small(0);
    for (let i = 0; i < args.length; i++) cells[frame + Frame.Arguments + i] = args[i]!;
    return frame;
  }

  /** Makes the frame at the top of the heap the current one, and labels it with `code`. */
  enter(code: Code, frame: number): void {
    const { cells } = this;
    cells[frame + Frame.Code] = small(code.id);
    cells[frame + Frame.Size] = small(code.extent - Structure.Arguments);
    this.top = frame + code.extent;
    this.frame = frame;
    if ((cells[frame + Frame.Control]! & CallFlag.Quiet) === 0) this.weight += code.weight;
  }

  /** Records a call in the proof log, unless it has the `Quiet` flag. */
  note(frame: number): void {
    if ((this.flagsOf(frame) & CallFlag.Quiet) === 0) this.log.push(toStructureCell(frame));
  }

  rowsOf({ facts, filledBy }: OpenBlock): FactRelation {
    return filledBy === undefined ? facts : (this.queryFacts.get(filledBy) ?? facts);
  }

  codeOf(frame: number): Code {
    return this.program.codes[this.cells[frame + Frame.Code]! >> 2]!;
  }

  flagsOf(frame: number): number {
    return this.cells[frame + Frame.Control]! & CallFlag.Inherited;
  }

  /**
   * Returns a frame's argument, counting from 0, with its bindings followed. Slots past the
   * arguments may be read too.
   */
  argumentAt(frame: number, position: number): Cell {
    return this.follow(this.cells[frame + Frame.Arguments + position]!);
  }

  argumentsAt(frame: number, arity: number): Cell[] {
    const args: Cell[] = [];
    for (let i = 0; i < arity; i++) args.push(this.argumentAt(frame, i));
    return args;
  }
}
