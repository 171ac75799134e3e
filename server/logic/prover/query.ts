/** Starting a query, and reading its answers. */
import { LIMITS } from '@/server/limits';
import { small } from '../facts/value';
import type { Budget } from '../search';
import type { Term } from '../term';
import { substitute } from '../terms';
import { toStructureCell, type Cell } from './heap';
import { CallFlag, Op } from './layout';
import { Recording, type Machine } from './machine';
import { putTerm, type TermReader } from './transfer';

const BYTES_PER_CELL = 4;

export function setBudget(machine: Machine, { budget, memory }: Budget): void {
  const bytes = Math.min(memory ?? LIMITS.queryMemory, LIMITS.largestQueryMemory);
  machine.reset(budget ?? LIMITS.querySteps, Math.floor(bytes / BYTES_PER_CELL));
}

/** Puts `call(goal)` on an empty machine, and returns the names of the goal's variables. */
export function startQuery(machine: Machine, goal: Term, shortcuts: boolean): string[] {
  const quiet = machine.recording === Recording.Nothing ? CallFlag.Quiet : CallFlag.None;
  const flags = quiet | (shortcuts ? CallFlag.None : CallFlag.Basic);
  const variables = new Map<string, Cell>();
  const cell = putTerm(machine, goal, variables);
  machine.root = machine.pushFrame(
    [machine.structure(small(0), [...variables.values()])],
    small(0),
    Op.Fail,
    flags,
  );
  machine.frame = machine.pushFrame([cell], toStructureCell(machine.root), Op.Succeed, flags);
  machine.note(machine.frame);
  machine.address = Op.Start;
  return [...variables.keys()];
}

/** A structure whose arguments are the variables of the query. */
export function queryVariables(machine: Machine): Cell {
  return machine.argumentAt(machine.root, 0);
}

export function readAnswer(
  machine: Machine,
  terms: TermReader,
  goal: Term,
  names: readonly string[],
  variables: Cell,
  only?: (name: string) => boolean,
) {
  const bindings = new Map<string, Term>();
  names.forEach((name, i) => {
    if (only?.(name) !== false) bindings.set(name, terms.whole(machine.argumentOf(variables, i)));
  });
  return {
    bindings,
    goal: names.length === 0 ? goal : substitute(goal, bindings),
    steps: machine.steps,
  };
}
