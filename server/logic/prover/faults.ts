/** Puts into words why the machine stopped, and where. */
import { formatProblem, PrecedentError, type Problem } from '@/server/errors';
import { builtInPredicates, whyRefused } from '../builtins/catalogue';
import type { Knowledge } from '../knowledge';
import { nearestPredicate } from '../lint/nearest';
import { isAnonymous, writePredicate } from '../syntax/write';
import { atom, compound, integer, splitPredicate, variable, type Term } from '../term';
import { argsIf, clauseTerm, substitute, listVariables } from '../terms';
import { isCompound, isVariable } from './heap';
import { ChoicePoint, Frame } from './layout';
import type { Machine } from './machine';
import { CodeRole } from './procedure';
import { errorBall, ProgramFault, shown, Thrown, Unbound, type OutOfBudget } from './stops';

/**
 * The error for a call to an unknown predicate. A program may catch many, so a similar name is
 * suggested only for one that is not caught.
 */
class UnknownPredicate extends Thrown {
  constructor(readonly predicate: string) {
    const { name, arity } = splitPredicate(predicate);
    const indicator = compound('/', [atom(name), integer(arity)]);
    super(
      errorBall(compound('existence_error', [atom('procedure'), indicator])),
      `Unknown predicate ${writePredicate(predicate)}.`,
    );
  }
}

export function unknownPredicate(predicate: string): Error {
  const refusal = whyRefused(predicate);
  return refusal ? new ProgramFault(refusal) : new UnknownPredicate(predicate);
}

function adviceOn(predicate: string, knowledge: Knowledge): string {
  const nearest = nearestPredicate(predicate, [...knowledge.predicates(), ...builtInPredicates()]);
  return nearest
    ? `Did you mean ${writePredicate(nearest)}?`
    : `Add facts or rules for it, or declare it with :- dynamic ${writePredicate(predicate)}.`;
}

/**
 * Yields the current frame and then those that wait for it, each with the address that it has
 * reached.
 */
function* continuation(machine: Machine): Generator<{ frame: number; address: number }> {
  const { cells } = machine;
  for (let { frame, address } = machine; ;) {
    yield { frame, address };
    const parent = cells[frame + Frame.Parent]!;
    if (!isCompound(parent)) return;
    address = (cells[frame + Frame.Return]! >> 2) - 1;
    frame = parent >> 2;
  }
}

/** The goal that is running in a frame, as its author wrote it, and its variables with no value. */
function goalAt(machine: Machine, frame: number, address: number) {
  const code = machine.codeOf(frame);
  const site = code.sites.findLast((one) => one.address <= address);
  if (!site) return undefined;
  const cellOf = (name: string) => machine.follow(machine.cells[frame + code.slots.get(name)!]!);
  const written = argsIf(site.goal, '$dif', 2);
  const goal = written ? compound('dif', written) : site.goal;
  const needed = argsIf(goal, 'is', 2)?.[1] ?? goal;
  return {
    goal,
    unbound: listVariables(needed).filter((name) => isVariable(cellOf(name)) && !isAnonymous(name)),
  };
}

/** Turns an error in a user's program into a refusal that names the clause. */
export function describeFault(
  machine: Machine,
  fault: Thrown | ProgramFault,
  query: Term,
): PrecedentError {
  let goal: Term = query;
  let unbound: string[] = [];
  let where: Pick<Problem, 'place'> & { rule?: string } = {};
  for (const { frame, address } of continuation(machine)) {
    const { role, rule } = machine.codeOf(frame);
    if (role !== CodeRole.Rule || !rule) continue;
    ({ goal, unbound } = goalAt(machine, frame, address) ?? { goal: rule.head, unbound });
    where = { place: rule.place, rule: asWritten(clauseTerm(rule)) };
    break;
  }
  const cause =
    fault instanceof Unbound && unbound.length > 0 ? withoutValue(unbound) : fault.message;
  let what = `${asWritten(goal)} cannot be worked out: ${cause}.`;
  if (fault instanceof ProgramFault) what = fault.message;
  else if (fault instanceof UnknownPredicate)
    what = `${fault.message} ${adviceOn(fault.predicate, machine.program.knowledge)}`;
  const message = where.rule ? `${what} The rule is: ${where.rule}.` : what;
  const problem: Problem = { severity: 'error', message, place: where.place };
  return new PrecedentError('bad-input', formatProblem(problem), [problem]);
}

/**
 * Writes a term with each anonymous variable as `_`, and not under the name that the reader gave
 * it.
 */
function asWritten(term: Term): string {
  const anonymous = listVariables(term).filter(isAnonymous);
  return shown(substitute(term, new Map(anonymous.map((name) => [name, variable('_')]))));
}

function withoutValue(names: readonly string[]): string {
  const [verb, them] = names.length === 1 ? ['has', 'it'] : ['have', 'them'];
  return `${names.join(' and ')} ${verb} no value yet. Give ${them} one in the query, or with an earlier condition`;
}

export interface GaveUp {
  readonly resource: 'steps' | 'memory';
  readonly steps: number;
  /** The user's predicate that was busiest when the budget ran out, if there is one. */
  readonly predicate?: string;
  readonly message: string;
}

const FRAMES_SAMPLED = 200;

function busiestPredicate(machine: Machine): string | undefined {
  // With no steps taken, it was the query itself that did not fit in memory.
  if (machine.steps === 0) return undefined;
  const frames: number[] = [];
  for (const { frame } of continuation(machine)) if (frames.push(frame) >= FRAMES_SAMPLED) break;
  for (
    let at = machine.choice;
    at > 0 && frames.length < 2 * FRAMES_SAMPLED;
    at -= ChoicePoint.Size
  ) {
    frames.push(machine.choices[at + ChoicePoint.Frame]!);
  }
  const counts = new Map<string, number>();
  for (const { role, name, arity } of frames.map((frame) => machine.codeOf(frame))) {
    const weight =
      role === CodeRole.Rule || role === CodeRole.Table
        ? FRAMES_SAMPLED
        : role === CodeRole.Rows
          ? 1
          : 0;
    if (weight > 0) counts.set(`${name}/${arity}`, (counts.get(`${name}/${arity}`) ?? 0) + weight);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function describeGivingUp(machine: Machine, { resource }: OutOfBudget): GaveUp {
  const steps =
    resource === 'steps' ? machine.stepLimit : Math.min(machine.steps, machine.stepLimit);
  const predicate = busiestPredicate(machine);
  const where = predicate ? ` in ${writePredicate(predicate)}` : '';
  const why = resource === 'memory' ? ', when memory ran out' : '';
  const message = `Gave up after ${steps} steps${where}${why}. This is not a "no": the search may never end, or may need a larger budget.`;
  return { resource, steps, predicate, message };
}
