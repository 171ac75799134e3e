/** The predicates that a clause calls, as opposed to data that only looks like a call. */
import { isReserved } from '@/server/logic/knowledge/reserved';
import { GOAL_ARGUMENTS } from '@/server/logic/lint/goals';
import { getArguments, callable, isCallable, type Clause, type Term } from '@/server/logic/term';
import { listItems } from '@/server/logic/terms';

/** Stands among a clause's calls for a goal that is only known at run time. */
export const ANY_PREDICATE = '*';

/** These have a meaning of their own in the body of a grammar rule. */
const GRAMMAR_CONSTRUCTS = new Set([',', ';', '|', '->', '\\+', '{}', '[|]', '[]', '!', 'call']);

interface CallVisitor {
  /** A predicate that the team defines takes no goals as arguments, whatever its name is. */
  isDefined(predicate: string): boolean;
  /** Is told of each call, and may give another name to call instead. */
  visit(predicate: string): string | undefined;
}

/** `added` is the number of arguments that the caller adds to the goal, as `maplist` does. */
function renameGoal(goal: Term, added: number, visitor: CallVisitor): Term {
  if (goal.kind === 'variable') visitor.visit(ANY_PREDICATE);
  if (!isCallable(goal)) return goal;
  const args = getArguments(goal);
  if ((goal.name === ':' || goal.name === '>>') && args.length === 2) {
    const parameters = goal.name === ':' ? 0 : (listItems(args[0]!)?.length ?? added);
    const body = renameGoal(args[1]!, Math.max(0, added - parameters), visitor);
    return callable(goal.name, [args[0]!, body]);
  }
  const predicate = `${goal.name}/${args.length + added}`;
  const name = (isReserved(predicate) ? undefined : visitor.visit(predicate)) ?? goal.name;
  if (visitor.isDefined(predicate)) return callable(name, args);

  const isGrammar = predicate === 'phrase/2' || predicate === 'phrase/3';
  const pattern = isGrammar ? '2' : (GOAL_ARGUMENTS.get(predicate) ?? '');
  const [first] = args;
  if (
    predicate === 'apply/2' ||
    pattern.length > args.length ||
    (isGrammar && first && isCallable(first) && GRAMMAR_CONSTRUCTS.has(first.name))
  ) {
    visitor.visit(ANY_PREDICATE);
    return callable(name, args);
  }
  const renamed = args.map((argument, at) =>
    (pattern[at] ?? '-') === '-' ? argument : renameGoal(argument, Number(pattern[at]), visitor),
  );
  return callable(name, renamed);
}

export function renameCalls({ head, body }: Clause, visitor: CallVisitor): Clause {
  return { head, body: body.map((goal) => renameGoal(goal, 0, visitor)) };
}

export function listCalls(
  clauses: readonly Clause[],
  isDefined: CallVisitor['isDefined'],
): string[] {
  const calls = new Set<string>();
  const visitor = { isDefined, visit: (predicate: string) => void calls.add(predicate) };
  for (const clause of clauses) renameCalls(clause, visitor);
  return [...calls];
}
