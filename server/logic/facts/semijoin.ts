/**
 * Which cases satisfy a conjunction of facts, found for all of them at once by semijoins from the
 * leaves of the conjunction inwards (Yannakakis 1981). No tuples are built, and each row is read at
 * most once, however many solutions there are.
 */
import type { ColumnIndex } from './column-index';
import { IntList } from './int-list';
import type { FactRelation } from './relation';
import type { Value } from './value';

type PatternArgument = { readonly variable: number } | { readonly value: Value };

export interface FactPattern {
  readonly facts: FactRelation;
  readonly args: readonly PatternArgument[];
}

/** The values that some rows have in one column. */
class ValueSet {
  readonly values = new IntList();
  private readonly index: ColumnIndex;
  private readonly marks: Uint8Array;

  constructor(facts: FactRelation, position: number, rows: Int32Array) {
    const column = facts.columns[position]!;
    const index = (this.index = facts.index(position));
    const marks = (this.marks = new Uint8Array(index.starts.length));
    for (let i = 0; i < rows.length; i++) {
      const value = column[rows[i]!]!;
      const group = index.groupOf(value);
      if (marks[group] === 0) this.values.push(value);
      marks[group] = 1;
    }
  }

  /** Moves to the front the rows whose value in `column` is in the set, and returns them. */
  keep(rows: Int32Array, column: Int32Array): Int32Array {
    const { index, marks } = this;
    let kept = 0;
    for (let i = 0; i < rows.length; i++) {
      const group = index.groupOf(column[rows[i]!]!);
      if (group >= 0 && marks[group] !== 0) rows[kept++] = rows[i]!;
    }
    return rows.subarray(0, kept);
  }
}

/** By variable, the sets that its value must be in. */
type Filters = Map<number, ValueSet[]>;

/**
 * Returns those of `rows` for which the patterns have a solution, where variable `i` has the value
 * `cases[i][row]` and the other variables may have any. Returns undefined unless the patterns form
 * trees, each joined to the rest by at most one variable.
 */
export function semijoin(
  patterns: readonly FactPattern[],
  cases: readonly Int32Array[],
  rows: Int32Array,
): Int32Array | undefined {
  const order = leavesFirst(patterns, cases.length);
  if (!order) return undefined;
  const filters: Filters = new Map();
  for (const { pattern, link } of order) {
    const fitting = fittingRows(pattern, filters);
    if (fitting.length === 0) return fitting;
    if (link === undefined) continue;
    const set = new ValueSet(pattern.facts, variablesOf(pattern).indexOf(link), fitting);
    filters.set(link, [...(filters.get(link) ?? []), set]);
  }
  let kept: Int32Array = rows.slice();
  cases.forEach((column, variable) => {
    for (const set of filters.get(variable) ?? []) kept = set.keep(kept, column);
  });
  return kept;
}

/** Lists the variable at each position of a pattern, with undefined for a constant. */
function variablesOf({ args }: FactPattern): (number | undefined)[] {
  return args.map((argument) => ('variable' in argument ? argument.variable : undefined));
}

/**
 * Orders the patterns from the leaves inwards, each with the one variable that it shares with the
 * cases or with later patterns.
 */
function leavesFirst(patterns: readonly FactPattern[], width: number) {
  const order: { pattern: FactPattern; link: number | undefined }[] = [];
  const left = [...patterns];
  const linksOf = (pattern: FactPattern, position: number) => {
    const elsewhere = new Set(left.toSpliced(position, 1).flatMap(variablesOf));
    return [...new Set(variablesOf(pattern))].filter(
      (one) => one !== undefined && (one < width || elsewhere.has(one)),
    );
  };
  while (left.length > 0) {
    const position = left.findLastIndex((pattern, i) => linksOf(pattern, i).length <= 1);
    if (position < 0) return undefined;
    order.push({ pattern: left[position]!, link: linksOf(left[position]!, position)[0] });
    left.splice(position, 1);
  }
  return order;
}

function fittingRows(pattern: FactPattern, filters: Filters): Int32Array {
  const { columns } = pattern.facts;
  const variables = variablesOf(pattern);
  let rows = candidateRows(pattern, filters);
  pattern.args.forEach((argument, position) => {
    const column = columns[position]!;
    const first = variables.indexOf(variables[position]);
    if ('value' in argument) rows = rows.filter((row) => column[row] === argument.value);
    else if (first < position) rows = rows.filter((row) => column[row] === columns[first]![row]);
    else for (const set of filters.get(argument.variable) ?? []) rows = set.keep(rows, column);
  });
  return rows;
}

/**
 * Finds the rows that may match, through the index of the most selective argument. With no such
 * argument it returns all rows.
 */
function candidateRows({ facts, args }: FactPattern, filters: Filters): Int32Array {
  const [best] = args
    .flatMap((argument, position) => {
      const choices =
        'value' in argument
          ? [Int32Array.of(argument.value)]
          : (filters.get(argument.variable) ?? []).map((set) => set.values.view());
      return choices.map((values) => ({ values, index: facts.index(position) }));
    })
    .sort((a, b) => a.values.length * b.index.distinct - b.values.length * a.index.distinct);
  if (!best) return new Int32Array(facts.size).map((_, row) => row);
  const { values, index } = best;
  const rows = new IntList();
  for (let i = 0; i < values.length; i++) {
    const group = index.groupOf(values[i]!);
    if (group < 0) continue;
    for (let at = index.starts[group]!; at < index.starts[group + 1]!; at++)
      rows.push(index.rows[at]!);
  }
  return rows.view();
}
