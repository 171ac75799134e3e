/** Reads the goals that gather linked rows and summarise them. */
import type { Term } from '@/server/logic/term';
import { argsIf, conjuncts, countVariables, equal, isAtom } from '@/server/logic/terms';
import { isQuantity } from '../../schema/schema';
import { SUMMARIES, type Link, type Summary, type SummarySubject } from '../condition';
import { holdsAtMostOnce } from '../to-clause';
import type { VariableScope, VariableMeaning } from './scope';

type Rows = Omit<SummarySubject, 'summary'>;

/** The library predicates that people use to summarise a list. */
const LIST_SUMMARIES: readonly (readonly [string, Summary])[] = [
  ['length', 'count'],
  ['sum_list', 'sum'],
  ['sumlist', 'sum'],
  ['min_list', 'least'],
  ['max_list', 'most'],
];

const AGGREGATES: ReadonlyMap<string, Summary> = new Map([
  ['sum', 'sum'],
  ['min', 'least'],
  ['max', 'most'],
]);

export function readList(scope: VariableScope, goal: Term): VariableMeaning | undefined {
  const [template, inner, result] = argsIf(goal, 'findall', 3) ?? [];
  if (!inner || countVariables(goal).get(scope.freshName(result) ?? '') !== 1) return undefined;
  const rows = readRows(scope, conjuncts(inner), template);
  return rows && { kind: 'list', rows };
}

export function readSummary(scope: VariableScope, goal: Term): SummarySubject | undefined {
  const { isStandard } = scope.context;
  const summarise = (rows: Rows | undefined, summary: Summary | undefined) =>
    rows && summary && (summary === 'count') === (rows.column === undefined)
      ? { ...rows, summary }
      : undefined;
  const useList = (term: Term) => {
    const value = scope.useValue(term);
    return value?.kind === 'list' ? value.rows : undefined;
  };

  const own = argsIf(goal, 'precedent_summary', 3);
  if (own) {
    const summary = SUMMARIES.find((one) => isAtom(own[0], one));
    return summarise(useList(own[1]), summary);
  }
  for (const [name, summary] of LIST_SUMMARIES) {
    const args = argsIf(goal, name, 2);
    if (args && isStandard(`${name}/2`)) return summarise(useList(args[0]), summary);
  }
  const [what, inner, result] = argsIf(goal, 'aggregate_all', 3) ?? [];
  if (!what || !inner || !isStandard('aggregate_all/3')) return undefined;
  if (countVariables(goal).get(scope.freshName(result) ?? '') !== 1) return undefined;
  if (isAtom(what, 'count')) return summarise(readRows(scope, conjuncts(inner)), 'count');
  if (what.kind !== 'compound' || what.args.length !== 1) return undefined;
  return summarise(readRows(scope, conjuncts(inner), what.args[0]), AGGREGATES.get(what.name));
}

/** `taken` is what is gathered: the linked row itself, or the value of one of its columns. */
function readRows(scope: VariableScope, goals: readonly Term[], taken?: Term): Rows | undefined {
  if (taken && scope.freshName(taken) === undefined) return undefined;
  const counts = countVariables(goals);
  const fetchIndex = goals.findIndex((goal) => {
    const fetch = scope.readFetch(goal);
    return fetch && taken && isQuantity(fetch.column.type) && equal(fetch.value, taken);
  });
  const fetch = goals[fetchIndex] && scope.readFetch(goals[fetchIndex]);
  const path = readPath(scope, goals, fetch?.row ?? taken, counts);
  if (!path || (fetch && fetchIndex < path.length)) return undefined;

  const isOnlyGathered = taken?.kind === 'variable' && counts.get(taken.name) === 1;
  const tests = goals.filter(
    (_, at) => at >= path.length && !(at === fetchIndex && isOnlyGathered),
  );
  const once = tests.length === 1 ? argsIf(tests[0]!, 'once', 1)?.[0] : undefined;
  const { row, links, each } = path;
  const filter = scope.context.readInner(once ? conjuncts(once) : tests, scope, each)?.conditions;
  if (!filter || !(once || filter.every((one) => holdsAtMostOnce(one, scope.schema))))
    return undefined;
  return {
    kind: 'summary',
    row,
    links,
    ...(fetch && { column: fetch.column.predicate }),
    each,
    filter,
  };
}

/** Follows the leading goals from a known row to `end`, or else through the first `from` link. */
function readPath(
  scope: VariableScope,
  goals: readonly Term[],
  end: Term | undefined,
  counts: ReadonlyMap<string, number>,
) {
  const links: Link[] = [];
  let row: string | undefined;
  let reached: Term | undefined;
  for (const [at, goal] of goals.entries()) {
    const fetch = scope.readFetch(goal);
    if (!fetch || !scope.findLink(fetch.column.predicate)) return undefined;
    const isForward = reached
      ? equal(fetch.row, reached)
      : scope.freshName(fetch.row) === undefined;
    const [near, far] = isForward ? [fetch.row, fetch.value] : [fetch.value, fetch.row];
    const each = scope.freshName(far);
    if (each === undefined || (reached && (!equal(near, reached) || equal(far, near))))
      return undefined;
    if (!reached) {
      // A count is 0 where the first row is missing, so the summary does not stand for its fetch.
      const { length } = scope.needs;
      const start = scope.useRow(near);
      scope.needs.length = length;
      if (!start) return undefined;
      row = start.row;
      links.push(...start.links);
    }
    links.push({ column: fetch.column.predicate, direction: isForward ? 'to' : 'from' });
    if (end ? equal(far, end) : !isForward) return { row: row!, links, each, length: at + 1 };
    if (counts.get(each) !== 2) return undefined;
    reached = far;
  }
  return undefined;
}
