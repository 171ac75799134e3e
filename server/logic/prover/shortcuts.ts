/** Promoted rules of a shortcut concept: tried first, wherever that cannot change an answer. */
import { hiddenCall, type CallGoal, type Goal } from '../knowledge/body';
import { analyseDependencies } from '../knowledge/dependencies';
import type { SourceRule } from '../knowledge/source';
import { callable, variable } from '../term';
import type { CallTarget } from './compiler';
import { CallFlag } from './layout';
import type { Machine } from './machine';
import { ProcedureKind, CodeRole, type Procedure } from './procedure';
import type { CompiledProgram } from './program';
import { isGround } from './walks';

export function linkShortcuts(
  program: CompiledProgram,
  procedure: Procedure,
  basic: Procedure,
  rules: readonly SourceRule[],
): void {
  const { predicate, name, arity } = procedure;
  const dependencies = analyseDependencies(program.knowledge);
  const promoted = program.newProcedure(predicate);
  program.linkParts(promoted, rules, CodeRole.Rule);

  const args = Array.from({ length: arity }, (_, position) => variable(`A${position}`));
  const head = callable(name, args);
  const first: CallGoal = { kind: 'call', term: head, cuts: false };
  const fallback: CallGoal = { ...first };
  // A recursive predicate gets the `Basic` flag, or every level of the recursion would try the
  // shortcuts again.
  const recursive = dependencies.isRecursive(predicate);
  const targets = new Map<CallGoal, CallTarget>([
    [first, { procedure: promoted.id, flags: CallFlag.Basic, keepsCaller: false }],
    [
      fallback,
      {
        procedure: basic.id,
        flags: recursive ? CallFlag.Basic : CallFlag.None,
        keepsCaller: false,
      },
    ],
  ]);
  const chooser = (goals: readonly Goal[]) => {
    const code = program.newCode(CodeRole.Chooser, procedure);
    program.compile(code, { head, goals }, targets);
    return program.newProcedure(predicate).setClauses([code]);
  };

  const choice = { term: head, cuts: false };
  procedure.forGround = chooser([
    {
      ...choice,
      kind: 'if',
      soft: false,
      test: head,
      condition: [first],
      then: [],
      otherwise: [fallback],
    },
  ]);
  if (dependencies.isLogical(predicate)) {
    const answer = [variable('Call'), ...args];
    const [call, tuple] = [answer.slice(0, 1), [callable(name, answer)]];
    const left = [first, hiddenCall('$give', tuple)];
    const right = [fallback, hiddenCall('$not_given', tuple)];
    procedure.forOpen = chooser([
      hiddenCall('$number_call', call),
      { ...choice, kind: 'or', left, right },
    ]);
  }
  procedure.kind = ProcedureKind.Shortcut;
  procedure.basic = basic;
  procedure.recursive = recursive;
}

/**
 * A ground call needs only one proof, so a shortcut that fits ends it. An open call gets the
 * shortcuts' answers and then the others, unless a cut or a table depends on their order.
 */
export function chooseRoute(machine: Machine, procedure: Procedure, frame: number): Procedure {
  const flags = machine.flagsOf(frame);
  const basic = procedure.basic!;
  if ((flags & CallFlag.Basic) !== 0 || (procedure.recursive && (flags & CallFlag.Tabled) !== 0))
    return basic;
  const args = machine.argumentsAt(frame, procedure.arity);
  if (args.every((argument) => isGround(machine, argument))) return procedure.forGround!;
  return (flags & (CallFlag.Guarded | CallFlag.Tabled)) === 0
    ? (procedure.forOpen ?? basic)
    : basic;
}
