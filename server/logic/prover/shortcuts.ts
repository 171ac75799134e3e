/** Promoted rules of a shortcut concept: tried first, wherever that cannot change an answer. */
import { hiddenCall, type Call, type Goal } from '../knowledge/body';
import { dependenciesOf } from '../knowledge/dependencies';
import type { Rule } from '../knowledge/source';
import { callable, variable } from '../term';
import type { Target } from './compiler';
import { Flag } from './layout';
import type { Machine } from './machine';
import { ProcedureKind, Role, type Procedure } from './procedure';
import type { Program } from './program';
import { isGround } from './walks';

export function linkShortcuts(
  program: Program,
  procedure: Procedure,
  basic: Procedure,
  rules: readonly Rule[],
): void {
  const { predicate, name, arity } = procedure;
  const dependencies = dependenciesOf(program.knowledge);
  const promoted = program.newProcedure(predicate);
  program.linkParts(promoted, rules, Role.Rule);

  const args = Array.from({ length: arity }, (_, position) => variable(`A${position}`));
  const head = callable(name, args);
  const first: Call = { kind: 'call', term: head, cuts: false };
  const fallback: Call = { ...first };
  // A recursive predicate gets the `Basic` flag, or every level of the recursion would try the
  // shortcuts again.
  const recursive = dependencies.isRecursive(predicate);
  const targets = new Map<Call, Target>([
    [first, { procedure: promoted.id, flags: Flag.Basic, keepsCaller: false }],
    [
      fallback,
      { procedure: basic.id, flags: recursive ? Flag.Basic : Flag.None, keepsCaller: false },
    ],
  ]);
  const chooser = (goals: readonly Goal[]) => {
    const code = program.newCode(Role.Chooser, procedure);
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
  if ((flags & Flag.Basic) !== 0 || (procedure.recursive && (flags & Flag.Tabled) !== 0))
    return basic;
  const args = machine.argumentsAt(frame, procedure.arity);
  if (args.every((argument) => isGround(machine, argument))) return procedure.forGround!;
  return (flags & (Flag.Guarded | Flag.Tabled)) === 0 ? (procedure.forOpen ?? basic) : basic;
}
