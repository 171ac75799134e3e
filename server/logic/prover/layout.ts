/**
 * How the machine lays out memory and code. These are `const enum`s so that the bundler turns
 * them into literals, and the main `switch` into a jump table.
 */

/** A structure on the heap is its name, its arity as a small integer, then its arguments. */
export const enum Structure {
  Name = 0,
  Arity = 1,
  Arguments = 2,
}

/**
 * One call. A frame is an ordinary structure on the heap, so the collector and the copier that
 * suspends a tabled call need no case for it, and a proof is just a list of frames.
 * The caller writes the arguments; each clause that is tried adds its variables after them.
 */
export const enum Frame {
  /** The id of the `Code` that runs in it. */
  Code = 0,
  Size = 1,
  /** Where to go on success: a frame, and an address in its code. */
  Parent = 2,
  Return = 3,
  /** The flags, and above them the height of the choice stack that a cut goes back to. */
  Control = 4,
  Arguments = 5,
}

/** A call has its caller's flags and those of its place in the caller's body. */
export const enum CallFlag {
  None = 0,
  /** The call is left out of the proof. */
  Quiet = 4,
  /**
   * A cut, a negation or a `findall` depends on the call's outcome, so it must not be suspended or
   * pruned.
   */
  Guarded = 8,
  /** Shortcuts are not taken, because the number or the order of solutions may matter. */
  Basic = 16,
  /** The call is part of filling a table. */
  Tabled = 32,
  /** The mask of the flags that a call inherits, together with the tag of a small integer. */
  Inherited = 63,
  /**
   * The call is the last goal of a body, and returns straight to its caller's parent. This flag is
   * not inherited.
   */
  Last = 64,
  /** Choice points take 8 cells, so this shift puts their height just above the flags. */
  HeightShift = 3,
}

/** The fields of a choice point. The meaning of the last three, A, B and C, depends on its kind. */
export const enum ChoicePoint {
  /** The kind in the low bits, and the size of the proof so far above them. */
  Kind = 0,
  Frame = 1,
  Top = 2,
  Trail = 3,
  Log = 4,
  A = 5,
  B = 6,
  C = 7,
  Size = 8,
}

export const enum ChoiceKind {
  /** Nothing is left to try. */
  Bottom,
  /** Further clauses. A is the procedure, and B the next clause. */
  Clauses,
  /** Further rows of facts. A is the next position, B the end, and C the indexed column or -1. */
  Rows,
  /** The other side of a branch. A is its address. */
  Branch,
  /**
   * A `catch/3`. A is the handler's address, B a slot that is bound once the goal has exited, and C
   * the open `findall` bags.
   */
  Catch,
  /** A choice point that a soft cut has disabled. */
  Spent,
  /** Completes a table when its clauses are exhausted. A is the table. */
  Completion,
  /** Further answers of a complete table. A is the next answer. */
  Answers,
  /** Further answers of an incomplete table. A is the consumer. */
  Consumer,
  /** Further integers of `between/3`. A is the next, and B the last. */
  Between,
  Mask = 15,
  Bits = 4,
}

/**
 * Instructions, with their operands. A slot is an offset in the current frame.
 * An image is a list of values to copy to the heap, in which a variable stands for a slot and a
 * compound for an offset in the copy. The first five stand at the address of their own number.
 */
export const enum Op {
  Fail,
  /** The query has a solution. */
  Succeed,
  Proceed,
  /** A tabled call has an answer. */
  Answer,
  /** Calls the query, whose frame is current. */
  Start,
  /** Unifies a slot with a constant. Operands: slot, value. */
  MatchAtomic,
  /** Unifies two slots. Operands: slot, slot. */
  MatchSlots,
  /**
   * Unifies a slot with a structure. Operands: slot, name, arity as a value, then one for each
   * argument (see `Assembler.head`).
   */
  MatchStructure,
  /** Makes a range of slots unbound variables. Operands: first slot, end. */
  Fresh,
  /** Calls a procedure. Operands: procedure, flags, cells in structures, arity, image. */
  Call,
  /** Runs a built-in in place. Operands: built-in, cells in structures, arity, image. */
  Builtin,
  /**
   * Evaluates arithmetic (see `quick-arithmetic.ts`). Operands: addresses on success and on
   * failure, test, slot of the result, length, postfix code.
   */
  Arithmetic,
  /** Charges the budget. Operand: steps. */
  Charge,
  /** Continues elsewhere. Operand: address. */
  Jump,
  /** Leaves a choice point. Operand: address of the alternative. */
  Try,
  /** Notes in the proof which branch was taken. Operands: 0 or 1, weight. */
  Branch,
  Cut,
  /** Saves the height of the choice stack. Operand: slot. */
  Mark,
  /** Cuts back to a saved height. Operand: slot. */
  CutTo,
  /** Disables the choice point at a saved height, and keeps later ones. Operand: slot. */
  SoftCut,
  /** Enters the goal of a `catch/3`. Operands: address of the handler, slot. */
  Catch,
  /** Marks that the goal of a `catch/3` has exited. Operand: slot. */
  LeaveCatch,
}

/** What `backtrack` returns when no choice is left. */
export const enum Address {
  Exhausted = -1,
}
