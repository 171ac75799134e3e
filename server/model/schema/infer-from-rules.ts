/**
 * What rules tell about the columns that they test, for rules that come without a schema: those
 * that someone wrote or extended by hand, and those that an earlier version printed.
 */
import { getArguments, type Clause, type Term } from '@/server/logic/term';
import { isNumber, listCalls, readComparison } from '../conditions/goals';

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
  /** Whether its value is a row: the case itself, or one whose columns the rule tests. */
  isLink: boolean;
}

/** The use of each predicate of two arguments that the rules call, by its name. */
export function inferColumnUses(rules: readonly Clause[]): Map<string, ColumnUse> {
  const uses = new Map<string, ColumnUse>();
  for (const { head, body } of rules) {
    const goals = listCalls(body).filter((goal) => goal.kind === 'compound');
    const comparisons = goals.flatMap((goal) => readComparison(goal) ?? []);
    const rows = [
      head,
      ...goals.filter((goal) => !readComparison(goal) && /^\p{L}/u.test(goal.name)),
    ].flatMap((goal) => getArguments(goal).slice(0, 1));
    for (const { name, args } of goals.filter((goal) => goal.args.length === 2)) {
      const use = uses.get(name) ?? {
        atoms: new Set(),
        numbers: [],
        isQuantity: false,
        isMatched: false,
        isLink: false,
      };
      uses.set(name, use);
      const value = args[1]!;
      use.isLink ||= rows.some((row) => isSameVariable(row, value));
      const tests = comparisons.filter(({ left, right }) =>
        [left, right].some((side) => isSameVariable(side, value)),
      );
      const listSides = (isArithmetic: boolean) =>
        tests
          .filter((test) => test.isArithmetic === isArithmetic)
          .flatMap(({ left, right }) => [left, right]);
      const [equal, compared] = [listSides(false), listSides(true)];
      for (const term of [value, ...equal]) {
        if (term.kind === 'atom') use.atoms.add(term.name);
        use.isQuantity ||= isNumber(term);
      }
      use.isMatched ||= equal.some(
        (term) => term.kind === 'variable' && !isSameVariable(term, value),
      );
      use.isQuantity ||= compared.length > 0;
      for (const term of compared) if (isNumber(term)) use.numbers.push(Number(term.value));
    }
  }
  return uses;
}

const isSameVariable = (one: Term, other: Term) =>
  one.kind === 'variable' && other.kind === 'variable' && one.name === other.name;
