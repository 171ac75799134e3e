import { NO_VALUE } from '@/server/logic/facts/value';
import { BitSet } from '../../coverage/bit-set';
import { isVariable } from '../../coverage/literal';
import { gather } from '../../coverage/tuples';
import type { PricedLiteral } from '../rule';

/**
 * In a literal that is not yet part of a rule, arguments from this number on are its own new
 * variables.
 */
export const FIRST_LOCAL = 1_000_000;

export const isShared = (argument: number): boolean =>
  isVariable(argument) && argument < FIRST_LOCAL;

export interface FrameVariable {
  readonly type: string;
  /** The binders, in order, that a rule must have before it can mention this variable. */
  readonly needs: readonly number[];
  /** How many of those binders are determinate. */
  readonly depth: number;
  /**
   * True where the mode has `#`: the variable may be tested against a constant, but not shared with
   * another literal.
   */
  readonly constantOnly?: boolean;
}

/** A way to make a rule stricter, with the rows of a frame that pass it. */
export interface RowTest {
  readonly id: number;
  readonly conditions: readonly PricedLiteral[];
  readonly needs: readonly number[];
  readonly bits: number;
  /**
   * The number of conditions that a reader sees. An equality counts as none, since it is written
   * into the goal that binds its variable.
   */
  readonly length: number;
  readonly rows: BitSet;
}

/** A condition that has several solutions, and so leads to another frame. */
export interface Branch {
  readonly id: number;
  readonly condition: PricedLiteral;
  readonly needs: readonly number[];
  readonly variables: readonly Pick<FrameVariable, 'type' | 'constantOnly'>[];
  /** The average number of solutions for one row. */
  readonly fanOut: number;
}

/** The values of a numeric variable, by rank. */
export interface RankedColumn {
  readonly variable: number;
  /** The rank of each row's number, or -1 where the row has no number. */
  readonly ranks: Int32Array;
  /** The distinct numbers in ascending order. `ids` holds the id of each. */
  readonly numbers: Float64Array;
  readonly ids: Int32Array;
}

/** The refinements that a frame offers. */
export interface Refinements {
  readonly tests: RowTest[];
  readonly scales: RankedColumn[];
  readonly branches: Branch[];
}

function startsOf(origin: Int32Array, parentSize: number): Int32Array {
  const starts = new Int32Array(parentSize + 1);
  for (let row = 0; row < origin.length; row++) starts[origin[row]! + 1]!++;
  for (let source = 0; source < parentSize; source++) starts[source + 1]! += starts[source]!;
  return starts;
}

/**
 * The tuples of a rule's branching conditions, as a table that many rules share: each of them is a
 * bit set of its rows, and each test is another. Determinate conditions (Quinlan 1991) add columns
 * and no rows, so they are all joined in advance and enter a rule only when a test needs them.
 */
export class TupleFrame {
  readonly size: number;
  readonly variables: FrameVariable[];
  /** The conditions that bind the variables, both branching and determinate. */
  readonly binders: PricedLiteral[];
  /** By the key of a determinate condition with one output, the variable that holds that output. */
  readonly computed: Map<string, number>;
  /** The refinements that involve a variable which the parent frame lacks. */
  readonly own: Refinements = { tests: [], scales: [], branches: [] };
  /** The last row of each example. Absent where no example has two. */
  readonly ends: BitSet | undefined;
  /**
   * If this frame's branch repeats an earlier one, the test that the two have found different
   * things.
   */
  another: RowTest | undefined;
  /** By branch, the frame that extends every row of this one. */
  readonly children = new Map<Branch, TupleFrame | undefined>();
  private readonly columns: Int32Array[] = [];
  private readonly presence: (BitSet | undefined)[] = [];
  private inherited: Refinements | undefined;
  /** For each row of the parent, the first of the rows that descend from it or from a later one. */
  private starts: Int32Array | undefined;

  /** `example` never returns to an earlier example. `origin` is each row's row in the parent. */
  constructor(
    readonly example: Int32Array,
    readonly parent?: { readonly frame: TupleFrame; readonly origin: Int32Array },
  ) {
    this.size = example.length;
    this.variables = [...(parent?.frame.variables ?? [])];
    this.binders = [...(parent?.frame.binders ?? [])];
    this.computed = new Map(parent?.frame.computed);
    const ends = new BitSet(this.size);
    for (let row = 0; row < this.size; row++) if (example[row] !== example[row + 1]) ends.add(row);
    this.ends = ends.count() === this.size ? undefined : ends;
  }

  /** The column holds `NO_VALUE` where a determinate condition has no solution. */
  addVariable(variable: FrameVariable, column: Int32Array): void {
    this.columns[this.variables.push(variable) - 1] = column;
  }

  column(variable: number): Int32Array {
    return (this.columns[variable] ??= gather(
      this.parent!.frame.column(variable),
      this.parent!.origin,
    ));
  }

  /** The frame's columns by variable. Those of the variables in `args` are sure to be filled in. */
  columnsFor(args: readonly number[]): readonly Int32Array[] {
    for (const argument of args) if (isShared(argument)) this.column(argument);
    return this.columns;
  }

  /** The rows in which all the variables among `args` have a value. */
  rowsWith(args: readonly number[]): BitSet {
    let rows = BitSet.full(this.size);
    for (const variable of args.filter(isShared)) {
      if (this.variables[variable]!.depth > 0) rows = rows.and(this.presenceOf(variable));
    }
    return rows;
  }

  needsOf(args: readonly number[]): number[] {
    const needs: number[] = [];
    for (const argument of args) {
      if (!isShared(argument)) continue;
      for (const binder of this.variables[argument]!.needs)
        if (!needs.includes(binder)) needs.push(binder);
    }
    return needs.sort((a, b) => a - b);
  }

  bitsOf(binders: readonly number[]): number {
    return binders.reduce((sum, binder) => sum + this.binders[binder]!.bits, 0);
  }

  /** The rows that descend from the given rows of the parent. */
  lift({ words: above }: BitSet): BitSet {
    const starts = (this.starts ??= startsOf(this.parent!.origin, this.parent!.frame.size));
    const lifted = new BitSet(this.size);
    for (let at = 0; at < above.length; at++) {
      // Adding its lowest bit to a word clears its lowest run of ones, and sets the bit after it.
      for (let word = above[at]!; word !== 0;) {
        const lowest = word & -word;
        const carried = (word + lowest) | 0;
        const end = carried === 0 ? 32 : 31 - Math.clz32(carried & -carried);
        lifted.addRange(starts[(at << 5) + 31 - Math.clz32(lowest)]!, starts[(at << 5) + end]!);
        word &= carried;
      }
    }
    return lifted;
  }

  get hasInherited(): boolean {
    return this.inherited !== undefined || !this.parent;
  }

  /** This frame's refinements together with those that it inherits from its ancestors. */
  get choices(): Refinements {
    const { parent, own } = this;
    if (!parent) return own;
    const above = parent.frame.choices;
    return (this.inherited ??= {
      tests: [
        ...above.tests.map(({ id, conditions, needs, bits, length, rows }) => ({
          id,
          conditions,
          needs,
          bits,
          length,
          rows: this.lift(rows),
        })),
        ...own.tests,
      ],
      scales: [
        ...above.scales.map(({ variable, ranks, numbers, ids }) => ({
          variable,
          ranks: gather(ranks, parent.origin),
          numbers,
          ids,
        })),
        ...own.scales,
      ],
      branches: [...above.branches, ...own.branches],
    });
  }

  private presenceOf(variable: number): BitSet {
    if (this.presence[variable]) return this.presence[variable];
    const column = this.column(variable);
    const present = new BitSet(this.size);
    for (let row = 0; row < column.length; row++) if (column[row] !== NO_VALUE) present.add(row);
    return (this.presence[variable] = present);
  }
}
