/** Goals that are only known at run time: the query itself, `call/N` and `phrase/2,3`. */
import { ATOMS } from '../builtins/atoms';
import { atomText, requireBound, wrongType } from '../builtins/arguments';
import { parseBody } from '../knowledge/body';
import { GrammarMistake, translateGrammarBody } from '../syntax/grammar';
import { callable, compound, variable, type Term } from '../term';
import { isCompound, isVariable, toStructureCell, type Cell } from './heap';
import { CallFlag, Frame } from './layout';
import type { Machine } from './machine';
import { CodeRole, type Procedure } from './procedure';
import { typeError } from './stops';
import { putTerm, TermReader } from './transfer';
import { refuseCycle } from './walks';

/** The arguments of each control construct that are goals. */
const GOAL_ARGUMENTS = new Map<string, readonly number[]>([
  ...[',', ';', '|', '->', '*->', 'forall'].map((name) => [`${name}/2`, [0, 1]] as const),
  ...['\\+', 'not', 'once'].map((name) => [`${name}/1`, [0]] as const),
  ['findall/3', [1]],
  ['catch/3', [0, 2]],
  ['!/0', []],
]);

interface Redirection {
  readonly procedure: Procedure;
  readonly frame: number;
}

/** Replaces a call by a call to the goal that it names. */
export function redirect(machine: Machine, meta: Procedure, frame: number): Redirection {
  const args = machine.argumentsAt(frame, meta.arity);
  machine.enter(meta.code!, frame);
  machine.charge(1);
  const { procedure, args: passed } = resolveGoal(machine, meta, args);
  const { cells, log } = machine;
  const flags = machine.flagsOf(frame);
  const returnTo = cells[frame + Frame.Return]! >> 2;
  const replacement = machine.pushFrame(passed, cells[frame + Frame.Parent]!, returnTo, flags);
  if ((flags & CallFlag.Quiet) === 0) log.items[log.length - 1] = toStructureCell(replacement);
  return { procedure, frame: replacement };
}

interface Resolved {
  readonly procedure: Procedure;
  readonly args: readonly Cell[];
}

function resolveGoal(machine: Machine, meta: Procedure, args: Cell[]): Resolved {
  const [first = 0, second = 0, third = ATOMS.nil] = args;
  if (meta.name === 'call') return withArguments(machine, first, args.slice(1));
  if (meta.name === ':') return withArguments(machine, second, []);
  if (meta.name === 'phrase') return phrase(machine, first, second, third);
  const name = machine.constants.atom(meta.name);
  return compileShape(machine, args.length === 0 ? name : machine.structure(name, args));
}

function nameOfGoal(machine: Machine, goal: Cell): Cell {
  const name = isCompound(goal) ? machine.nameOf(goal) : requireBound(goal);
  if (atomText(machine, name) === undefined) throw wrongType(machine, 'callable', goal);
  return name;
}

function withArguments(machine: Machine, closure: Cell, extra: readonly Cell[]): Resolved {
  let goal = closure;
  for (; machine.isStructure(goal, ATOMS.colon, 2); machine.charge(1))
    goal = machine.argumentOf(goal, 1);
  const name = nameOfGoal(machine, goal);
  const args = isCompound(goal) ? machine.argumentsOf(goal).concat(extra) : extra;
  let byArity = machine.called.get(name);
  if (!byArity) machine.called.set(name, (byArity = []));
  const predicate = () => `${atomText(machine, name)}/${args.length}`;
  machine.chargeSize(args.length);
  return { procedure: (byArity[args.length] ??= machine.program.procedure(predicate())), args };
}

function phrase(machine: Machine, body: Cell, list: Cell, rest: Cell): Resolved {
  for (const part of [list, rest]) {
    const fits = isVariable(part) || part === ATOMS.nil || machine.isStructure(part, ATOMS.cell, 2);
    if (!fits) throw wrongType(machine, 'list', part);
  }
  const reader = new TermReader(machine);
  const grammar = reader.whole(requireBound(body));
  const variables = reader.variables().set('List', list).set('Rest', rest);
  try {
    const goal = translateGrammarBody(grammar, variable('List'), variable('Rest'));
    return withArguments(machine, putTerm(machine, goal, variables), []);
  } catch (error) {
    throw error instanceof GrammarMistake ? typeError('callable', grammar) : error;
  }
}

/**
 * Compiles a goal's control constructs and predicate names as a clause, with everything else as its
 * arguments. A goal that is called often with different data is thus compiled once.
 */
function compileShape(machine: Machine, root: Cell): Resolved {
  const args: Cell[] = [];
  const parameters: Term[] = [];
  const top: Term[] = [];
  const pending = [{ cell: root, isGoal: true, into: top }];
  let shape = '';
  let parts = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { cell, isGoal, into } = next;
    if (++parts === machine.top) refuseCycle(machine, root);
    machine.afford(parts * 64);
    if (!isGoal || isVariable(cell)) {
      const parameter = variable(`$${args.push(cell)}`);
      parameters.push(parameter);
      into.push(parameter);
      if (isGoal) shape += '_';
      continue;
    }
    machine.charge(1);
    if (machine.isStructure(cell, ATOMS.colon, 2)) {
      pending.push({ cell: machine.argumentOf(cell, 1), isGoal, into });
      continue;
    }
    const name = atomText(machine, nameOfGoal(machine, cell))!;
    const inner = isCompound(cell) ? machine.argumentsOf(cell) : [];
    const goals = GOAL_ARGUMENTS.get(`${name}/${inner.length}`);
    const terms: Term[] = [];
    into.push(inner.length === 0 ? callable(name, []) : compound(name, terms));
    shape += `${name.length}:${name}/${inner.length} `;
    for (let i = inner.length - 1; i >= 0; i--) {
      pending.push({ cell: inner[i]!, isGoal: goals?.includes(i) ?? false, into: terms });
    }
  }

  const { program } = machine;
  let procedure = program.queries.get(shape);
  if (!procedure) {
    procedure = program.newProcedure(`call/${args.length}`);
    const code = program.newCode(CodeRole.Query, procedure);
    code.rule = { head: callable('call', parameters), body: top };
    program.compile(code, { head: code.rule.head, goals: parseBody(top) });
    program.queries.set(shape, procedure.setClauses([code]));
    machine.adoptCode();
  }
  return { procedure, args };
}
