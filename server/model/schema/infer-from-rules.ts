/**
 * What rules tell about the columns that they test, for rules that come without a schema: those
 * that someone wrote or extended by hand, and those that an earlier version printed.
 */
import type { Clause, Term } from '@/server/logic/term';

/** How rules use the second argument of a predicate. */
export interface ColumnUse {
  /** The categories that it is tested for. */
  readonly atoms: Set<string>;
  /** The numbers that it is compared with. */
  readonly numbers: number[];
  /** Whether it is tested against a number, or compared by size. */
  isQuantity: boolean;
  /** Whether it is tested for being the same as another column's value. */
  isMatched: boolean;
}

const COMPARISONS = new Set(['<', '>', '=<', '>=', '=:=', '=\\=']);
const EQUALITIES = new Set(['=', '==', '\\=', '\\==']);
const CONTROL = new Set([',', ';', '->', '\\+', 'not']);

/** The use of each predicate of two arguments that the rules call, by its name. */
export function inferColumnUses(rules: readonly Clause[]): Map<string, ColumnUse> {
  const uses = new Map<string, ColumnUse>();
  for (const { body } of rules) {
    const goals = body.flatMap(listGoals).filter((goal) => goal.kind === 'compound');
    for (const { name, args } of goals.filter((goal) => goal.args.length === 2)) {
      const use = uses.get(name) ?? {
        atoms: new Set(),
        numbers: [],
        isQuantity: false,
        isMatched: false,
      };
      uses.set(name, use);
      const value = args[1]!;
      const tests = goals.filter((goal) => goal.args.some((arg) => isSameVariable(arg, value)));
      const equal = tests.filter((test) => EQUALITIES.has(test.name)).flatMap((test) => test.args);
      for (const term of [value, ...equal]) {
        if (term.kind === 'atom') use.atoms.add(term.name);
        use.isQuantity ||= term.kind === 'integer' || term.kind === 'float';
      }
      use.isMatched ||= equal.some(
        (term) => term.kind === 'variable' && !isSameVariable(term, value),
      );
      for (const test of tests.filter((each) => COMPARISONS.has(each.name))) {
        use.isQuantity = true;
        for (const term of test.args)
          if (term.kind === 'integer' || term.kind === 'float')
            use.numbers.push(Number(term.value));
      }
    }
  }
  return uses;
}

const isSameVariable = (one: Term, other: Term) =>
  one.kind === 'variable' && other.kind === 'variable' && one.name === other.name;

function listGoals(goal: Term): Term[] {
  return goal.kind === 'compound' && CONTROL.has(goal.name) ? goal.args.flatMap(listGoals) : [goal];
}
