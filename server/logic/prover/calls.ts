/** Calling a procedure, and coming back to one for another solution. */
import { small } from '../facts/value';
import { unknownPredicate } from './faults';
import { follow } from './heap';
import { Address, ChoicePoint, ChoiceKind, Frame, Op } from './layout';
import type { Machine } from './machine';
import { redirect } from './meta-call';
import { ANY_KEY, ProcedureKind, type Procedure } from './procedure';
import { callRows, retryRows } from './rows';
import { chooseRoute } from './shortcuts';
import { callTabled, complete, retryAnswers, retryConsumer } from './tabling';

/** Calls a procedure. Its frame is already at the top of the heap, with the arguments filled in. */
export function callProcedure(machine: Machine, procedure: Procedure, frame: number): number {
  return procedure.kind === ProcedureKind.Clauses
    ? tryClauses(machine, procedure, frame, 0)
    : callSpecial(machine, procedure, frame);
}

function callSpecial(machine: Machine, first: Procedure, firstFrame: number): number {
  for (let procedure = first, frame = firstFrame; ;) {
    switch (procedure.kind) {
      case ProcedureKind.Clauses:
        return tryClauses(machine, procedure, frame, 0);
      case ProcedureKind.Unlinked:
        machine.program.link(procedure);
        machine.adoptCode();
        break;
      case ProcedureKind.Shortcut:
        procedure = chooseRoute(machine, procedure, frame);
        break;
      case ProcedureKind.Meta:
        ({ procedure, frame } = redirect(machine, procedure, frame));
        break;
      case ProcedureKind.Tabled: {
        const address = callTabled(machine, procedure, frame);
        if (address !== undefined) return address;
        procedure = procedure.basic!;
        frame = machine.frame;
        break;
      }
      case ProcedureKind.Builtin: {
        machine.enter(procedure.code!, frame);
        const [a = 0, b = 0, c = 0, d = 0, e = 0] = machine.argumentsAt(frame, procedure.arity);
        return procedure.builtin!(machine, a, b, c, d, e) ? Op.Proceed : Op.Fail;
      }
      case ProcedureKind.Between: {
        machine.enter(procedure.code!, frame);
        const [low, high] = [machine.argumentAt(frame, 0) >> 2, machine.argumentAt(frame, 1) >> 2];
        machine.pushChoice(ChoiceKind.Between, frame, low, high, 0);
        return retryBetween(machine, frame);
      }
      case ProcedureKind.Unknown:
        throw unknownPredicate(procedure.predicate);
    }
  }
}

/** Enters the first clause that may match, and leaves a choice point only if another may too. */
function tryClauses(machine: Machine, procedure: Procedure, frame: number, from: number): number {
  const { clauses, keySlot } = procedure;
  const { cells } = machine;
  const key =
    keySlot < 0 ? ANY_KEY : procedure.keyOf(cells, follow(cells, cells[frame + keySlot]!));
  const position = procedure.nextClause(key, from);
  if (position >= clauses.length) return Op.Fail;
  if (key === ANY_KEY || !procedure.exclusive) {
    const next = procedure.nextClause(key, position + 1);
    if (next < clauses.length) machine.pushChoice(ChoiceKind.Clauses, frame, procedure.id, next, 0);
  }
  const code = clauses[position]!;
  machine.enter(code, frame);
  return code.block === undefined
    ? code.entry
    : callRows(machine, machine.rowsOf(code.block), frame);
}

/**
 * Gives the next solution of `'$between'(Low, High, X)`, where Low and High are small integers in
 * order and X is unbound.
 */
function retryBetween(machine: Machine, frame: number): number {
  const { choices, choice } = machine;
  const next = choices[choice + ChoicePoint.A]!++;
  if (next === choices[choice + ChoicePoint.B]) machine.popChoice();
  machine.bind(machine.follow(machine.cells[frame + Frame.Arguments + 2]!), small(next));
  return Op.Proceed;
}

export function backtrack(machine: Machine): number {
  const { choices, choice } = machine;
  const word = choices[choice + ChoicePoint.Kind]!;
  const kind: ChoiceKind = word & ChoiceKind.Mask;
  if (kind === ChoiceKind.Bottom) return Address.Exhausted;
  const frame = (machine.frame = choices[choice + ChoicePoint.Frame]!);
  if (++machine.steps > machine.stepsChecked) machine.checkBudget();
  machine.undoTo(choices[choice + ChoicePoint.Trail]!);
  machine.top = choices[choice + ChoicePoint.Top]!;
  machine.log.length = choices[choice + ChoicePoint.Log]!;
  machine.weight = word >> ChoiceKind.Bits;
  const a = choices[choice + ChoicePoint.A]!;
  switch (kind) {
    case ChoiceKind.Clauses:
      machine.popChoice();
      return tryClauses(
        machine,
        machine.program.procedures[a]!,
        frame,
        choices[choice + ChoicePoint.B]!,
      );
    case ChoiceKind.Rows:
      return retryRows(machine, frame);
    case ChoiceKind.Between:
      return retryBetween(machine, frame);
    case ChoiceKind.Answers:
      return retryAnswers(machine, frame);
    case ChoiceKind.Consumer:
      return retryConsumer(machine, frame);
    case ChoiceKind.Completion:
      return complete(machine, frame);
    default:
      machine.popChoice();
      return kind === ChoiceKind.Spent ? Op.Fail : a;
  }
}
