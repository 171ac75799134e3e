import type { Builtin } from '../builtins/builtin';
import { isAtomic, type Value } from '../facts/value';
import type { Goal } from '../knowledge/body';
import type { FactBlock, SourceRule } from '../knowledge/source';
import type { GoalReading } from '../proofs/readings';
import { splitPredicate, type Term } from '../term';
import type { Cell } from './heap';
import { Frame, Op, Structure } from './layout';

export const enum CodeRole {
  /** A clause of the user's. */
  Rule,
  /** Rows of the fact store. The slot after the arguments holds the row. */
  Rows,
  /** A built-in, whether written in Prolog or not. */
  System,
  /** The control constructs of a query or of a `call`. */
  Query,
  /** Chooses between a concept's shortcuts and its basic rules. */
  Chooser,
  /** A tabled call. The two slots after the arguments hold the answer and the call's variables. */
  Table,
  /** The end of a continuation: the query's, or that of a call that fills a table. */
  End,
}

/** What runs in a frame: one clause, or a stand-in for one. */
export class Code {
  /** The address of its first instruction. */
  entry: number = Op.Proceed;
  /** The cells in its frame. */
  extent: number;
  /** The number of steps that the clause adds to a proof before any branch is chosen. */
  weight = 0;
  rule: SourceRule | undefined;
  block: FactBlock | undefined;
  goals: readonly Goal[] = [];
  slots: ReadonlyMap<string, number> = new Map();
  /** The calls that run in place, with no frame and so with no entry in the log. */
  readonly inline = new Set<Goal>();
  /** What each goal of the clause adds to a proof. It is worked out when a proof is first read. */
  readings: readonly GoalReading[] | undefined;
  /** Where each goal's instructions start, in order, for messages. */
  readonly sites: { address: number; goal: Term }[] = [];

  constructor(
    readonly id: number,
    readonly role: CodeRole,
    readonly name: string,
    readonly arity: number,
  ) {
    const extra = role === CodeRole.Rows ? 1 : role === CodeRole.Table ? 2 : 0;
    this.extent = Frame.Arguments + arity + extra;
  }
}

export const enum ProcedureKind {
  Unlinked,
  Clauses,
  Tabled,
  Shortcut,
  Builtin,
  /** `call/N`, `phrase/2,3` and the control constructs when they are called at run time. */
  Meta,
  Between,
  Unknown,
}

/** The key of a clause that can match any call. */
export const ANY_KEY = 0;
/** A procedure with more clauses than this looks them up in a map instead of scanning them. */
const LONGEST_SCAN = 12;

/**
 * Returns the index key of a structure. Clauses are indexed by one argument: its constant, or its
 * structure's name.
 */
export function keyOfStructure(name: Value): number {
  return name ^ 3;
}

export class Procedure {
  kind = ProcedureKind.Unlinked;
  readonly name: string;
  readonly arity: number;
  clauses: readonly Code[] = [];
  /** The slot that clauses are indexed on, or -1. */
  keySlot = -1;
  /** For a tabled or a shortcut procedure, the procedure that has the basic rules. */
  basic: Procedure | undefined;
  /**
   * For a shortcut procedure, what to run for a ground call and, where that is safe, for any other.
   */
  forGround: Procedure | undefined;
  forOpen: Procedure | undefined;
  recursive = false;
  builtin: Builtin | undefined;
  /** For a procedure with no clauses of its own, the code with which its frames are labelled. */
  code: Code | undefined;
  /**
   * Whether no two clauses match the same key, in which case a call with a key leaves no choice
   * point.
   */
  exclusive = false;
  private keys = new Int32Array(0);
  private positions: Map<number, number[]> | undefined;

  constructor(
    readonly id: number,
    readonly predicate: string,
  ) {
    ({ name: this.name, arity: this.arity } = splitPredicate(predicate));
  }

  setClauses(clauses: readonly Code[], keyArgument = -1, keys: readonly number[] = []): this {
    this.kind = ProcedureKind.Clauses;
    this.clauses = clauses;
    this.keySlot = keyArgument < 0 ? -1 : Frame.Arguments + keyArgument;
    this.keys = Int32Array.from(keys);
    this.exclusive = new Set([ANY_KEY, ...keys]).size > keys.length;
    if (keys.length > LONGEST_SCAN) {
      const positions = (this.positions = new Map<number, number[]>());
      keys.forEach(
        (key, position) => positions.get(key)?.push(position) ?? positions.set(key, [position]),
      );
    }
    return this;
  }

  keyOf(cells: Int32Array, argument: Cell): number {
    if (isAtomic(argument)) return argument;
    return (argument & 3) === 0
      ? ANY_KEY
      : keyOfStructure(cells[(argument >> 2) + Structure.Name]!);
  }

  /** The first clause at or after `from` that may match the key, or the number of clauses. */
  nextClause(key: number, from: number): number {
    if (key === ANY_KEY) return from;
    const { keys, positions } = this;
    if (positions !== undefined) {
      const keyed = firstFrom(positions.get(key), from);
      return Math.min(keyed, firstFrom(positions.get(ANY_KEY), from), keys.length);
    }
    let position = from;
    while (position < keys.length && keys[position] !== key && keys[position] !== ANY_KEY)
      position++;
    return position;
  }
}

function firstFrom(sorted: readonly number[] = [], from: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < from) low = middle + 1;
    else high = middle;
  }
  return sorted[low] ?? 0x3fffffff;
}
