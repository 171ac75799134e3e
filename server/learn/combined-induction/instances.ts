import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { writeTerm } from '@/server/logic/syntax/write';
import { atom, variable, type Term } from '@/server/logic/term';
import {
  clauseVariables,
  conjunction,
  isGround,
  match,
  substitute,
  listVariables,
  type Substitution,
} from '@/server/logic/terms';
import type { Meter } from '../meter';
import { guessValues } from './guesses';
import { planConditions } from './plan';
import { buildInstance, type Space, type Values } from './space';

/** The values found so far. */
export type PartialValues = readonly (Term | undefined)[];

/** Steers a search. Variables are given by their index in the space. */
interface Guide {
  /** Whether the variable must keep its value from the accepted solution. */
  kept(variable: number): boolean;
  /** Whether the variable must change. */
  urgent(variable: number): boolean;
  /** Undefined to abandon these values. Otherwise a key: one of a kind is all that is wanted. */
  classify(values: PartialValues): string | undefined;
  /**
   * Returns false if it still wants another of this kind. `holds` proves the instance with its
   * conditions in their own order, which the search does not keep to.
   */
  visit(values: Values, holds: () => boolean): boolean;
}

/** What our own handling of one partial instance costs, in the prover's steps. */
const STEPS_PER_NODE = 20;

/** Every variable of the general clause, with what it stands for so far. */
type Bindings = Substitution;

function bind(bindings: Bindings, found: Substitution): Bindings {
  const next = new Map<string, Term>();
  for (const [name, term] of bindings) next.set(name, substitute(term, found));
  return next;
}

/** The prover names a solution's unbound variables afresh on every call, so keep calls apart. */
function apart(found: Substitution, depth: number): Substitution {
  const names = listVariables([...found.values()]);
  if (names.length === 0) return found;
  const renaming = new Map(names.map((name, i) => [name, variable(`_${depth}_${i}`)]));
  return bind(found, renaming);
}

/**
 * Walks the instances of the general clause that the facts hold, one condition at a time.
 * Partial instances of one kind that leave the same work to do are followed once, so ten
 * independent variables cost a thousand steps and not the product of their domains.
 * Returns false if the budget ran out first.
 */
export function searchInstances(
  knowledge: Knowledge,
  space: Space,
  meter: Meter,
  guide: Guide,
): boolean {
  const names = space.variables.map(({ name }) => name);
  const where = (test: (variable: number) => boolean) => new Set(names.filter((_, i) => test(i)));
  const kept = where((i) => guide.kept(i));
  const steps = planConditions(
    space.general.body,
    { all: new Set(names), known: kept, urgent: where((i) => guide.urgent(i)) },
    (predicate) => knowledge.has(predicate),
  );
  const stillNeeded = steps.map((_, depth) =>
    listVariables(steps.slice(depth).map(({ goal }) => goal)),
  );
  // A prover holds one open search, and there is one at each depth.
  const provers: Prover[] = [];
  const proverAt = (depth: number) => (provers[depth] ??= new Prover(knowledge));
  const followed = new Set<string>();

  /** Calls `each` on every solution. False if the goal raised an error, as `a > 1` does. */
  function forSolutions(goal: Term, depth: number, each: (found: Substitution) => void): boolean {
    const search = proverAt(depth).solve(goal, { budget: Math.ceil(meter.budget - meter.steps) });
    let counted = 0;
    const count = () => {
      meter.spend(search.steps - counted);
      counted = search.steps;
    };
    try {
      for (const { bindings } of search) {
        count();
        if (meter.stopped) break;
        each(bindings);
      }
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      return false;
    }
    count();
    if (search.status === 'gave-up') meter.spend(meter.budget);
    return true;
  }

  function holds(values: Values): boolean {
    const goal = conjunction(buildInstance(space, values).body);
    try {
      return proverAt(steps.length).holds(goal, { budget: Math.ceil(meter.budget) }) === 'yes';
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      return false;
    }
  }

  /** Tries values for one of these variables, best for one that is wholly unknown. */
  function guess(open: readonly string[], bindings: Bindings, depth: number): boolean {
    const name = open.find((one) => bindings.get(one)!.kind === 'variable') ?? open[0]!;
    const term = bindings.get(name)!;
    const filler = new Map(listVariables(term).map((inner) => [inner, atom('another')]));
    const fitting = guessValues(space, names.indexOf(name)).flatMap(
      (value) => match(term, value) ?? [],
    );
    const tries = term.kind === 'variable' ? fitting : [...fitting, filler];
    return tries.map((found) => extend(bind(bindings, found), depth)).every(Boolean);
  }

  /** Returns false if the guide still wants an instance of a kind that it met here. */
  function extend(bindings: Bindings, depth: number): boolean {
    meter.spend(STEPS_PER_NODE);
    if (meter.stopped) return true;
    const values = names.map((name) =>
      isGround(bindings.get(name)!) ? bindings.get(name) : undefined,
    );
    const kind = guide.classify(values);
    if (kind === undefined) return true;
    const open = names.filter((_, i) => !values[i]);
    const rest = [...(stillNeeded[depth] ?? []), ...open].map((name) => bindings.get(name)!);
    const key = `${depth} ${kind} ${rest.map((term) => (term.kind === 'variable' ? term.name : writeTerm(term))).join()}`;
    if (followed.has(key)) return true;
    const satisfied = advance(bindings, depth, open);
    if (satisfied) followed.add(key);
    return satisfied;
  }

  function advance(bindings: Bindings, depth: number, open: readonly string[]): boolean {
    const step = steps[depth];
    const missing = step ? step.inputs.filter((name) => open.includes(name)) : open;
    if (missing.length > 0) return guess(missing, bindings, depth);
    if (!step) {
      const values = names.map((name) => bindings.get(name)!);
      return guide.visit(values, () => holds(values));
    }
    let satisfied = true;
    const ran = forSolutions(substitute(step.goal, bindings), depth, (found) => {
      satisfied = extend(bind(bindings, apart(found, depth)), depth + 1) && satisfied;
    });
    // A built-in such as atom_length/2 needs more to go on.
    const unknown = ran ? [] : listVariables(step.goal).filter((name) => open.includes(name));
    return unknown.length > 0 ? guess(unknown, bindings, depth) : satisfied;
  }

  const start = new Map<string, Term>(
    clauseVariables(space.general).map((name) => [name, variable(name)]),
  );
  for (const { name, value } of space.variables) if (kept.has(name)) start.set(name, value);
  extend(start, 0);
  return !meter.stopped;
}
