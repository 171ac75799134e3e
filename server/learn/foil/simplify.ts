import { BitSet } from '../coverage/bit-set';
import { isVariable } from '../coverage/literal';
import { satisfied } from '../coverage/satisfy';
import { renumberedInOrder, without, withoutIdle, type FoilLiteral } from './partial-clause';
import type { FoilSearch } from './search';
import type { LiteralTemplate } from './vocabulary';

const FIRST_TRY_ONE_IN = 10;

export function coveredBy(
  { coverage, meter }: FoilSearch,
  body: readonly FoilLiteral[],
  examples: BitSet,
): BitSet {
  return satisfied(body, coverage.head, examples, meter);
}

/** Tells whether a body covers any of the examples. A few are tried first, and usually settle it. */
function watchFor(search: FoilSearch, examples: BitSet): (body: readonly FoilLiteral[]) => boolean {
  const few = BitSet.of(
    examples.size,
    examples.members().filter((_, at) => at % FIRST_TRY_ONE_IN === 0),
  );
  const parts = [few, examples.without(few)];
  return (body) => parts.some((part) => !coveredBy(search, body, part).isEmpty());
}

/**
 * Greedy search leaves literals that later ones have made needless. From the last to the first,
 * each is removed if the clause then covers no further negative example (Quinlan 1990).
 * A literal of the theory has more behind it than these examples, so it goes only if that also
 * brings in a positive one, or if it served only to bind a variable for one that has gone.
 */
export function simplifyClause(
  search: FoilSearch,
  conditions: readonly FoilLiteral[],
): FoilLiteral[] {
  const { positives, negatives, head } = search.coverage;
  const whole = withoutIdle(conditions, head.length);
  let body = whole;
  const takesInMore = watchFor(search, negatives.without(coveredBy(search, body, negatives)));
  for (let index = body.length - 1; index >= 0 && !search.meter.stopped; index--) {
    const shorter = without(body, (_, at) => at === index, head.length);
    if (countFixed(shorter) < countFixed(body) || !search.terminatesWith(shorter)) continue;
    if (takesInMore(shorter)) continue;
    const isOrphan =
      bindsForLater(whole, index, head.length) && !bindsForLater(body, index, head.length);
    if (countTheory(shorter) < countTheory(body) && !isOrphan) {
      const missed = positives.without(coveredBy(search, body, positives));
      if (coveredBy(search, shorter, missed).isEmpty()) continue;
    }
    body = shorter;
  }
  return freeConstants(search, body, takesInMore);
}

/** A constant that was chosen for its gain may have become as needless as a whole literal. */
function freeConstants(
  search: FoilSearch,
  conditions: FoilLiteral[],
  takesInMore: ReturnType<typeof watchFor>,
): FoilLiteral[] {
  const { coverage, vocabulary } = search;
  let body = conditions;
  conditions.forEach(({ relation, args, negated, path }, index) => {
    if (path || negated || !relation.facts) return;
    args.forEach((argument, position) => {
      const mayBeNew = (form: LiteralTemplate) =>
        form.relation === relation && form.args[position]!.role === 'output';
      if (isVariable(argument) || !vocabulary.forms.some(mayBeNew)) return;
      const unused = Math.max(coverage.head.length, ...body.flatMap((each) => each.args)) + 1;
      const freed = { ...body[index]!, args: body[index]!.args.with(position, unused) };
      const wider = renumberedInOrder(body.with(index, freed), coverage.head.length);
      if (!takesInMore(wider)) body = wider;
    });
  });
  return body;
}

function bindsForLater(body: readonly FoilLiteral[], index: number, width: number): boolean {
  const variablesIn = (part: readonly FoilLiteral[]) =>
    part.flatMap(({ args, negated }) => (negated ? [] : args));
  const firstNew = Math.max(width - 1, ...variablesIn(body.slice(0, index))) + 1;
  const bound = variablesIn([body[index]!]).filter((each) => each >= firstNew);
  return body.slice(index + 1).some(({ args }) => args.some((each) => bound.includes(each)));
}

function countFixed(body: readonly FoilLiteral[]): number {
  return body.filter(({ fixed }) => fixed).length;
}

function countTheory(body: readonly FoilLiteral[]): number {
  return body.filter(({ path }) => path).length;
}

/** Drops each clause that covers no positive example of its own, and puts recursive clauses last. */
export function simplifyDefinition(search: FoilSearch): (readonly FoilLiteral[])[] {
  const { definition, coverage, termination } = search;
  const clauses = definition.map((body) => ({
    body,
    covered: coveredBy(search, body, coverage.positives),
  }));
  const kept = new Set(clauses);
  const isFromTheory = ({ body }: (typeof clauses)[number]) => Number(countTheory(body) > 0);
  for (const clause of clauses.toSorted((a, b) => isFromTheory(a) - isFromTheory(b))) {
    let own = clause.covered;
    for (const other of kept) if (other !== clause) own = own.without(other.covered);
    if (own.isEmpty()) kept.delete(clause);
  }
  const isRecursive = (body: readonly FoilLiteral[]) => Number(body.some(termination.isRecursive));
  return [...kept].map(({ body }) => body).sort((a, b) => isRecursive(a) - isRecursive(b));
}
