/**
 * Declarations that give a relation more ways to hold: symmetry, inverses, and users' own
 * generalisation rules. A learned rule spells the ways out, so that it stands without them.
 */
import { PrecedentError } from '@/server/errors';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  atom,
  callable,
  compound,
  isCallable,
  getPredicate,
  splitPredicate,
  variable,
  type Callable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import {
  argsIf,
  conjunction,
  conjuncts,
  equal,
  substitute,
  listVariables,
} from '@/server/logic/terms';
import { disjunction, listAlternatives } from '@/server/model/conditions/goals';
import type { Bias } from '../bias';

/** `generalise(From, To)`, read as the clause `To :- From`. */
export function generalisationRules(bias: Pick<Bias, 'others'>): Clause[] {
  return bias.others.flatMap(({ head: declaration, body: guards }) => {
    const args = argsIf(declaration, 'generalise', 2) ?? argsIf(declaration, 'generalize', 2);
    if (!args) return [];
    const [from, head] = args;
    const body = [...conjuncts(from), ...guards];
    const refusal = (problem: string) =>
      new PrecedentError(
        'bad-input',
        `The generalisation rule ${writeTerm(declaration, { spaced: true })} ${problem}.`,
      );
    if (head.kind !== 'compound' || head.name === ',' || !body.every(isCallable)) {
      throw refusal(
        'must give conditions and then one condition to put in their place, as in generalise(inside(A, B), joined(A, B))',
      );
    }
    const unbound = listVariables(head).find((name) => !listVariables(body).includes(name));
    if (unbound) throw refusal(`brings in ${unbound}, which its conditions do not mention`);
    return [{ head, body }];
  });
}

function swapped(predicate: string, other: string): Clause {
  const [a, b] = [variable('A'), variable('B')];
  const head = compound(splitPredicate(predicate).name, [a, b]);
  return { head, body: [compound(splitPredicate(other).name, [b, a])] };
}

export class Definitions {
  private readonly ways: readonly Clause[];
  private renamings = 0;

  /** `exists` tells whether a predicate can be called as it stands. */
  constructor(
    bias: Bias,
    private readonly exists: (predicate: string) => boolean,
  ) {
    this.ways = [
      ...bias.symmetric.map((predicate) => swapped(predicate, predicate)),
      ...bias.inverse.flatMap(([one, other]) => [swapped(one, other), swapped(other, one)]),
      ...generalisationRules(bias),
    ];
  }

  /** A goal that holds whenever this one does in any of its ways. No way is used within itself. */
  expand(goal: Callable, within: readonly string[] = []): Term {
    const predicate = getPredicate(goal);
    const ways = this.ways.filter(({ head }) => getPredicate(head) === predicate);
    if (ways.length === 0) return goal;
    const derived = within.includes(predicate)
      ? []
      : ways.map((way) => this.apply(way, goal, [...within, predicate]));
    const all = [...(this.exists(predicate) ? [goal] : []), ...derived.flatMap(alternativesOf)];
    const distinct = all.filter((each, at) => all.findIndex((other) => equal(each, other)) === at);
    return distinct.length === 0 ? NEVER : disjunction(distinct);
  }

  private apply({ head, body }: Clause, goal: Callable, within: readonly string[]): Term {
    const suffix = this.renamings++;
    const bindings = new Map<string, Term>();
    const unmatched: [Term, Term][] = [];
    getArguments(head).forEach((parameter, at) => {
      const argument = getArguments(goal)[at]!;
      if (parameter.kind === 'variable' && !bindings.has(parameter.name))
        bindings.set(parameter.name, argument);
      else unmatched.push([argument, parameter]);
    });
    for (const name of listVariables(body)) {
      if (!bindings.has(name)) bindings.set(name, variable(`${name}_${suffix}`));
    }
    const goals = body
      .filter(isCallable)
      .map((each) => this.expand(substitute(each, bindings), within));
    const equations = unmatched.map(
      ([argument, parameter]) => [argument, substitute(parameter, bindings)] as const,
    );
    const open = equations.filter(([a, b]) => !equal(a, b));
    const isImpossible =
      goals.includes(NEVER) || open.some((sides) => listVariables(sides).length === 0);
    return isImpossible
      ? NEVER
      : conjunction([...goals, ...open.map((sides) => callable('=', sides))]);
  }
}

const NEVER = atom('fail');

const alternativesOf = (goal: Term): Term[] =>
  listAlternatives(goal).filter((each) => each !== NEVER);
