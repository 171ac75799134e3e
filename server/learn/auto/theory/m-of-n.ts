/**
 * Where a theory asks for many things at once, the truth is often that most of them are enough
 * (Baffes and Mooney 1993). These tests count how many of a predicate's conditions hold.
 */
import { integer, getPredicate, variable } from '@/server/logic/term';
import { letterName } from '@/server/logic/terms';
import type { Coverage } from '../../coverage/coverage';
import { constantArgument, literalKey } from '../../coverage/literal';
import { calledPredicates } from '../../dependencies';
import { FIRST_LOCAL } from '../refinements/frame';
import type { PricedLiteral } from '../rule';

/** A clause with fewer conditions than this is better fixed by dropping one of them. */
const WIDE_CLAUSE = 5;
const MOST_COUNTED = 30;
const COUNTING_BITS = 4;

/**
 * Makes the "at least M of these N" tests. `conditions` are those of the theory's unfolded rules.
 */
export function countingTests(
  coverage: Coverage,
  conditions: readonly PricedLiteral[],
): PricedLiteral[][] {
  const { theory } = coverage.task;
  const width = coverage.head.length;
  const leaves = conditions.filter(
    ({ relation, args }) => relation.facts && args.every((each) => each < width),
  );
  const distinct = (some: readonly PricedLiteral[]) => [
    ...new Map(some.map((each) => [literalKey(each), each])).values(),
  ];
  const wide = new Set(
    [...theory.keys()].filter(
      (at) => distinct(leaves.filter(({ source }) => source === at)).length >= WIDE_CLAUSE,
    ),
  );
  const predicateAt = (source: number) => getPredicate(theory[source]!.head);

  return [...new Set([...theory.keys()].map(predicateAt))].flatMap((predicate) => {
    const below = calledPredicates(coverage.knowledge, [predicate]);
    const own = leaves.filter(({ source }) => below.has(predicateAt(source!)));
    const counted = distinct(own);
    if (counted.length > MOST_COUNTED || !own.some(({ source }) => wide.has(source!))) return [];
    const parameters = [...coverage.head.map((_, position) => letterName(position)), 'Count'];
    const relation = coverage.goalRelation(
      coverage.library.countHolding(coverage.toClause(counted).body, variable('Count')),
      parameters,
    );
    const source = theory.findIndex(({ head }) => getPredicate(head) === predicate);
    const count = {
      relation,
      args: [...coverage.head.keys(), FIRST_LOCAL],
      negated: false,
      bits: COUNTING_BITS,
      binds: true,
      source,
    };
    return [...counted.keys()].slice(2).map((least) => {
      const args = [FIRST_LOCAL, constantArgument(coverage.values.id(integer(least)))];
      return [
        count,
        {
          relation: coverage.comparison('at-least'),
          args,
          negated: false,
          bits: Math.log2(counted.length),
        },
      ];
    });
  });
}
