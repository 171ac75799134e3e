import { getArguments, isCallable, getPredicate, type Callable, type Term } from '../term';

/**
 * For each argument of a built-in that calls goals: how many arguments it adds to that goal, or a
 * dash where the argument is plain data.
 */
export const GOAL_ARGUMENTS: ReadonlyMap<string, string> = new Map([
  ...[',', ';', '|', '->', '*->', 'forall'].map((name) => [`${name}/2`, '00'] as const),
  ...['\\+', 'not', 'once', 'ignore', 'distinct'].map((name) => [`${name}/1`, '0'] as const),
  ...['findall', 'bagof', 'setof', 'aggregate_all', 'aggregate'].map(
    (name) => [`${name}/3`, '-0'] as const,
  ),
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((arity) => [`call/${arity}`, `${arity - 1}`] as const),
  ...[2, 3, 4, 5].map((arity) => [`maplist/${arity}`, `${arity - 1}`] as const),
  ['^/2', '-0'],
  ['findall/4', '-0'],
  ['catch/3', '0-0'],
  ['include/3', '1'],
  ['exclude/3', '1'],
  ['partition/4', '1'],
  ['foldl/4', '3'],
  ['foldl/5', '4'],
  ['foldl/6', '5'],
  ['scanl/4', '3'],
  ['predsort/3', '3'],
  ...['convlist', 'map_list_to_pairs', 'max_member', 'min_member'].map(
    (name) => [`${name}/3`, '2'] as const,
  ),
  ...['distinct', 'limit', 'offset', 'order_by'].map((name) => [`${name}/2`, '-0'] as const),
  ...['aggregate', 'aggregate_all'].map((name) => [`${name}/4`, '--0'] as const),
  ['call_nth/2', '0'],
]);

interface PredicateCall {
  readonly predicate: string;
  readonly goal: Callable;
}

/** Every call that the goals make, those inside control constructs and `findall` included. */
export function* walkCalls(goals: readonly Term[]): Generator<PredicateCall, void, undefined> {
  const stack = goals.map((goal) => ({ goal, extra: 0 })).reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { goal, extra } = next;
    // What a lambda or a module-qualified goal calls is not known until it runs.
    if (!isCallable(goal) || goal.name === '>>' || goal.name === ':') continue;
    const args = getArguments(goal);
    yield { predicate: `${goal.name}/${args.length + extra}`, goal };
    const pattern = extra === 0 ? (GOAL_ARGUMENTS.get(getPredicate(goal)) ?? '') : '';
    for (let i = pattern.length - 1; i >= 0; i--) {
      if (pattern[i] !== '-') stack.push({ goal: args[i]!, extra: Number(pattern[i]) });
    }
  }
}
