/** Between clauses as terms and the literals that the joins take. */
import { getArguments, compound, isCallable, getPredicate, variable } from '@/server/logic/term';
import type { Callable, Clause, Term } from '@/server/logic/term';
import { conjunction, conjuncts, isGround, letterName, listVariables } from '@/server/logic/terms';
import { isControl, negate, readNegation } from '@/server/model/conditions/goals';
import type { Coverage } from './coverage';
import { constantArgument, isVariable, valueOfArgument, type Literal } from './literal';

/** A call whose arguments are each a variable or ground. */
function isFlat(goal: Term): goal is Callable {
  if (!isCallable(goal) || isControl(goal)) return false;
  return getArguments(goal).every((argument) => argument.kind === 'variable' || isGround(argument));
}

export function toLiterals(
  coverage: Coverage,
  goals: readonly Term[],
  variables: Map<string, number>,
): Literal[] {
  return goals.map((written) => {
    const negated = readNegation(written) !== undefined;
    const goal = readNegation(written) ?? written;
    const numbers = negated ? new Map(variables) : variables;
    const numberOf = (name: string) => {
      if (!numbers.has(name))
        numbers.set(name, Math.max(coverage.head.length - 1, ...numbers.values()) + 1);
      return numbers.get(name)!;
    };
    if (!isFlat(goal)) {
      const parameters = listVariables(goal).filter((name) => !negated || variables.has(name));
      return {
        relation: coverage.goalRelation(goal, parameters),
        args: parameters.map(numberOf),
        negated,
      };
    }
    const args = getArguments(goal).map((argument) =>
      argument.kind === 'variable'
        ? numberOf(argument.name)
        : constantArgument(coverage.values.id(argument)),
    );
    return { relation: coverage.relation(getPredicate(goal)), args, negated };
  });
}

/**
 * The literals that mean what a clause does. Where a goal may leave a variable unbound, which
 * tuples cannot show, the whole clause becomes one literal for the prover.
 */
export function translateBody(coverage: Coverage, { head, body }: Clause): Literal[] {
  const variables = new Map<string, number>();
  const matching: Term[] = [];
  const names = getArguments(head).map((argument, position) => {
    const isFirst = argument.kind === 'variable' && !variables.has(argument.name);
    const name = isFirst ? argument.name : `Head${position}_`;
    if (!isFirst) matching.push(compound('=', [variable(name), argument]));
    variables.set(name, position);
    return name;
  });
  const goals = [...matching, ...body];
  const bound = new Set(names);
  const staysGround = (goal: Term) => {
    if (readNegation(goal)) return true;
    const isJoin = isFlat(goal) && coverage.relation(getPredicate(goal)).facts !== undefined;
    if (isJoin) listVariables(goal).forEach((name) => bound.add(name));
    return isJoin || (isFlat(goal) && listVariables(goal).every((name) => bound.has(name)));
  };
  if (goals.every(staysGround)) return toLiterals(coverage, goals, variables);
  const relation = coverage.goalRelation(conjunction(goals), names);
  return [{ relation, args: [...names.keys()], negated: false }];
}

export function toClause(coverage: Coverage, literals: readonly Literal[]): Clause {
  const numbers = new Map([...coverage.head.keys()].map((position) => [position, position]));
  let named = numbers.size;
  const body = literals.flatMap(({ relation, args, negated }) => {
    const scope = negated ? new Map(numbers) : numbers;
    const terms = args.map((argument) => {
      if (!isVariable(argument)) return coverage.values.term(valueOfArgument(argument));
      if (!scope.has(argument)) scope.set(argument, named++);
      return variable(letterName(scope.get(argument)!));
    });
    const goal = relation.goal(terms);
    return negated ? [negate(goal)] : conjuncts(goal);
  });
  return { head: coverage.openHead(letterName), body };
}
