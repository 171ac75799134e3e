import type { Constants } from '../facts/constants';
import type { IntList } from '../facts/int-list';
import {
  hasCut,
  hiddenCall,
  listSequences,
  countProofSteps,
  type CallGoal,
  type Catch,
  type Findall,
  type Goal,
  type If,
  type Or,
  type ParsedClause,
} from '../knowledge/body';
import { getArguments } from '../term';
import { argsIf, listVariables } from '../terms';
import { recurse, type Recursion } from '../trampoline';
import { Assembler } from './assembler';
import { CallFlag, Op } from './layout';
import { CodeRole, type Code } from './procedure';
import { quickArithmetic } from './quick-arithmetic';

/** What a call resolves to: a built-in that runs in place, or a procedure. */
export type CallTarget =
  | { readonly builtin: number }
  | {
      readonly procedure: number;
      readonly flags: number;
      /** The caller's frame stays in the continuation, so that an error can name its clause. */
      readonly keepsCaller: boolean;
    };

/** Where a goal stands in its clause. */
interface Context {
  readonly flags: number;
  /** Whether the goal is the last that runs in its clause. */
  readonly last: boolean;
  /**
   * The slot that holds the height of the choice stack to which a cut returns. It is absent for a
   * cut of the whole clause.
   */
  readonly cutSlot?: number;
}

const ENCLOSED = CallFlag.Quiet | CallFlag.Guarded;

/** Compiles a clause into `code`, and returns the most heap that it uses between two checks. */
export function compileClause(
  code: Code,
  clause: ParsedClause,
  output: { readonly instructions: IntList; readonly constants: Constants },
  resolve: (call: CallGoal) => CallTarget,
): number {
  const assembler = new Assembler(output.instructions, output.constants, code.arity);
  code.entry = assembler.here;
  assembler.head(clause.head);
  // A built-in counts as one step of a proof, even if it is written in Prolog.
  const isBuiltIn = code.role === CodeRole.System;
  const flags = isBuiltIn ? CallFlag.Quiet : CallFlag.None;
  const compiler = new BodyCompiler(code, assembler, resolve);
  const body = () => recurse(compiler.sequence(clause.goals, { flags, last: true }));
  const needsSlots = (goal: Goal) =>
    listSequences(goal).length > 0 ||
    listVariables(goal.term).some((name) => !assembler.slots.has(name));
  if (clause.goals.some(needsSlots)) assembler.withFreshSlots(body);
  else body();
  assembler.emit(Op.Proceed);
  code.extent = assembler.extent;
  code.slots = assembler.slots;
  code.goals = clause.goals;
  code.weight = isBuiltIn ? 0 : countProofSteps(clause.goals);
  return assembler.extent + assembler.allocation;
}

class BodyCompiler {
  constructor(
    private readonly code: Code,
    private readonly assembler: Assembler,
    private readonly resolve: (call: CallGoal) => CallTarget,
  ) {}

  *sequence(goals: readonly Goal[], outer: Context): Recursion {
    const { assembler } = this;
    const lastCut = goals.findLastIndex((goal) => goal.cuts);
    for (const [position, goal] of goals.entries()) {
      const context = {
        flags: outer.flags | (position < lastCut ? CallFlag.Guarded : CallFlag.None),
        last: outer.last && position === goals.length - 1,
        cutSlot: outer.cutSlot,
      };
      switch (goal.kind) {
        case 'call':
          this.call(goal, context);
          break;
        case 'cut':
          if (context.cutSlot === undefined) assembler.emit(Op.Cut);
          else assembler.emit(Op.CutTo, context.cutSlot);
          break;
        case 'or':
          yield this.or(goal, context);
          break;
        case 'if':
          yield this.if(goal, context);
          break;
        case 'not':
          yield this.not(goal.goals, context);
          break;
        case 'findall':
          yield this.findall(goal, context);
          break;
        case 'catch':
          yield this.catch(goal, context);
      }
    }
  }

  private call(goal: CallGoal, { flags, last }: Context): void {
    const { assembler, code } = this;
    const target = this.resolve(goal);
    if (!goal.hidden || goal.term.name === '$dif') {
      code.sites.push({ address: assembler.here, goal: goal.term });
    }
    if ('builtin' in target) {
      code.inline.add(goal);
      const sides = argsIf(goal.term, '=', 2);
      if (sides && assembler.equation(...sides)) return;
      const quick = this.quick(goal);
      const reached = quick && assembler.forward(Op.Arithmetic, Op.Fail, ...quick);
      assembler.withArguments([Op.Builtin, target.builtin], getArguments(goal.term));
      reached?.();
    } else {
      const tail = last && !target.keepsCaller ? CallFlag.Last : CallFlag.None;
      const instruction = [Op.Call, target.procedure, flags | target.flags | tail];
      assembler.withArguments(instruction, getArguments(goal.term));
    }
  }

  private *or({ left, right }: Or, context: Context): Recursion {
    const { assembler } = this;
    const otherwise = assembler.forward(Op.Try);
    this.branch(0, countProofSteps(left), context);
    yield this.sequence(left, context);
    const end = assembler.forward(Op.Jump);
    otherwise();
    this.branch(1, countProofSteps(right), context);
    yield this.sequence(right, context);
    end();
  }

  private *if(goal: If, context: Context): Recursion {
    const { assembler } = this;
    const weight = countProofSteps(goal.condition) + countProofSteps(goal.then);
    // A condition that is a single comparison can usually choose the branch without a choice point.
    const [test, ...others] = goal.condition;
    const quick = test?.kind === 'call' && others.length === 0 ? this.quick(test) : undefined;
    const failed = quick && assembler.patch(assembler.here + 2);
    const held = quick && assembler.forward(Op.Arithmetic, Op.Fail, ...quick);
    const height = this.mark();
    const otherwise = assembler.forward(Op.Try);
    if (!quick) this.branch(0, weight, context);
    yield this.opaque(goal.condition, context.flags | CallFlag.Guarded);
    assembler.emit(goal.soft ? Op.SoftCut : Op.CutTo, height);
    held?.();
    if (quick) this.branch(0, weight, context);
    yield this.sequence(goal.then, context);
    const end = assembler.forward(Op.Jump);
    otherwise();
    failed?.();
    this.branch(1, 1 + countProofSteps(goal.otherwise), context);
    yield this.sequence(goal.otherwise, context);
    end();
  }

  private *not(goals: readonly Goal[], context: Context): Recursion {
    const height = this.mark();
    const failed = this.assembler.forward(Op.Try);
    yield this.opaque(goals, context.flags | ENCLOSED);
    this.assembler.emit(Op.CutTo, height, Op.Fail);
    failed();
  }

  private *findall(goal: Findall, context: Context): Recursion {
    this.call(hiddenCall('$open_bag', []), context);
    const exhausted = this.assembler.forward(Op.Try);
    yield this.opaque(goal.goals, context.flags | ENCLOSED | CallFlag.Basic);
    this.call(hiddenCall('$add_to_bag', [goal.template]), context);
    exhausted();
    this.call(hiddenCall('$close_bag', [goal.result]), context);
  }

  private *catch(goal: Catch, context: Context): Recursion {
    const { assembler } = this;
    const exited = assembler.newSlot();
    const handler = assembler.forward(Op.Catch, exited);
    yield this.opaque(goal.goals, context.flags | ENCLOSED | CallFlag.Basic);
    assembler.emit(Op.LeaveCatch, exited);
    const end = assembler.forward(Op.Jump);
    handler();
    this.call(hiddenCall('$caught', [goal.catcher]), context);
    yield this.opaque(goal.recovery, context.flags | ENCLOSED);
    end();
  }

  /** Compiles goals whose cuts are local to them, as in a negation or a condition. */
  private *opaque(goals: readonly Goal[], flags: number): Recursion {
    const cutSlot = hasCut(goals) ? this.mark() : undefined;
    yield this.sequence(goals, { flags, last: false, cutSlot });
  }

  private quick({ term }: CallGoal): number[] | undefined {
    return quickArithmetic(term, this.assembler.constants, (name) => this.assembler.slotOf(name));
  }

  private mark(): number {
    const slot = this.assembler.newSlot();
    this.assembler.emit(Op.Mark, slot);
    return slot;
  }

  private branch(side: number, weight: number, { flags }: Context): void {
    if ((flags & CallFlag.Quiet) === 0) this.assembler.emit(Op.Branch, side, weight);
  }
}
