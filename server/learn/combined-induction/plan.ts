import { isCallable, getPredicate, type Term } from '@/server/logic/term';
import { argsIf, conjuncts, listVariables } from '@/server/logic/terms';

interface PlannedGoal {
  readonly goal: Term;
  /** Variables that must have values before the goal is called. */
  readonly inputs: readonly string[];
}

/** Built-ins that only look. Called too early they raise an error or, worse, give a wrong answer. */
const TESTS = new Set(
  [
    '</2 >/2 =</2 >=/2 =:=/2 =\\=/2 ==/2 \\==/2 \\=/2 @</2 @>/2 @=</2 @>=/2 dif/2 \\+/1 not/1 forall/2',
    'nonvar/1 atom/1 number/1 integer/1 float/1 atomic/1 compound/1 callable/1 is_list/1 ground/1 string/1',
  ].flatMap((line) => line.split(' ')),
);

/** Built-ins whose last argument is a result that depends on which of the others are bound. */
const COLLECTORS = new Set(['findall/3', 'bagof/3', 'setof/3', 'aggregate_all/3']);

function inputsOf(goal: Term): string[] | undefined {
  const sum = argsIf(goal, 'is', 2);
  if (sum) return listVariables(sum[1]);
  if (goal.kind !== 'compound') return undefined;
  if (COLLECTORS.has(getPredicate(goal))) return listVariables(goal.args[1]!);
  return TESTS.has(getPredicate(goal)) ? listVariables(goal) : undefined;
}

/** Unwraps `once`, which would stop at the first instance while its arguments are unknown. */
function withoutOnce(goal: Term): Term[] {
  const inner = argsIf(goal, 'once', 1);
  return inner ? conjuncts(inner[0]).flatMap(withoutOnce) : [goal];
}

/**
 * Orders a rule's conditions for finding instances. The proof ran with the query's arguments
 * given; here they are unknown, so facts go first and each test follows as soon as it can run.
 */
export function planConditions(
  body: readonly Term[],
  variables: {
    /**
     * The variables that an instance gives a value. The others are local to a negation or the like.
     */
    readonly all: ReadonlySet<string>;
    readonly known: ReadonlySet<string>;
    /**
     * The variables that are most likely to fail the search, and should therefore be reached early.
     */
    readonly urgent: ReadonlySet<string>;
  },
  isDefined: (predicate: string) => boolean,
): PlannedGoal[] {
  const known = new Set(variables.known);
  const own = (names: readonly string[]) => names.filter((name) => variables.all.has(name));
  const waiting = body.flatMap(withoutOnce).map((goal) => {
    const lookup = isCallable(goal) && isDefined(getPredicate(goal));
    // A team's own `number/1` is looked up like any other of its predicates.
    const inputs = lookup ? undefined : inputsOf(goal);
    return { goal, names: own(listVariables(goal)), inputs: inputs && own(inputs), lookup };
  });
  const promise = ({ names, inputs, lookup }: (typeof waiting)[number]): number => {
    if ((inputs ?? names).every((name) => known.has(name))) return 5;
    if (!lookup) return 0;
    const joined = names.some((name) => known.has(name));
    return (
      1 +
      (joined ? 2 : 0) +
      (names.some((name) => variables.urgent.has(name) && !known.has(name)) ? 1 : 0)
    );
  };
  const steps: PlannedGoal[] = [];
  while (waiting.length > 0) {
    const scores = waiting.map(promise);
    const { goal, names, inputs = [] } = waiting.splice(scores.indexOf(Math.max(...scores)), 1)[0]!;
    steps.push({ goal, inputs });
    for (const name of names) known.add(name);
  }
  return steps;
}
