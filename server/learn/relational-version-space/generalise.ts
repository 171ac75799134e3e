/** Generalises a description to cover a pattern, by matching their structures. */
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import {
  admitsValues,
  commonConditions,
  conditionKey,
  isReady,
  isVacuous,
  linkedPart,
  listObjects,
  type DescriptionLiteral,
  type Description,
} from '../descriptions/description';
import type { Binding, Matcher } from '../descriptions/matcher';
import { reduced } from '../descriptions/reduce';
import { charge } from '../descriptions/steps';
import { maximal } from '../subsumption';

/** Without the conditions that say nothing, or that ask no more than another of the same objects. */
function withoutWeaker(conditions: readonly DescriptionLiteral[]): DescriptionLiteral[] {
  const groups = new Map<string, DescriptionLiteral[]>();
  for (const condition of conditions) {
    if (isVacuous(condition)) continue;
    const key = conditionKey({ ...condition, args: listObjects(condition) });
    groups.set(key, [...(groups.get(key) ?? []), condition]);
  }
  return [...groups.values()].flatMap((group) => maximal(group, (a, b) => admitsValues(b, a)));
}

/** Where variables may coincide there is one least generalisation, with a variable for each pair of objects (Plotkin 1970). */
function product(a: Description, b: Description, matcher: Matcher, depth: number): Description {
  const pairs = new Map<string, number>();
  const objectFor = (ofA: number, ofB: number) => {
    const key = `${ofA} ${ofB}`;
    return pairs.get(key) ?? pairs.set(key, pairs.size).size - 1;
  };
  const head = a.head.map((object, at) => objectFor(object, b.head[at]!));
  const all = a.conditions.flatMap((condition) =>
    matcher
      .related(condition.relation, b)
      .flatMap((other) => commonConditions(condition, other, objectFor)),
  );
  charge(matcher.meter, all.length * 20);
  const conditions = withoutWeaker(linkedPart({ head, conditions: all }, depth).conditions);
  if (conditions.length > LIMITS.descriptionConditions) {
    const message = `The specific boundary has passed its limit of ${formatNumber(LIMITS.descriptionConditions)} conditions: the parts of the positive cases can be paired in too many ways. Set a smaller depth, name fewer predicates in the bias, or use the method structure or auto.`;
    throw new PrecedentError('gave-up', message);
  }
  return reduced({ head, conditions }, matcher);
}

/** Each one-to-one pairing of variables with objects to which no further condition can be added. */
function* alignments(a: Description, b: Description, matcher: Matcher): Generator<Binding> {
  const seen = new Set<string>();
  function* grow(binding: Binding): Generator<Binding> {
    const known = { has: (variable: number) => binding[variable] !== undefined };
    let isFull = true;
    for (const condition of a.conditions) {
      if (listObjects(condition).every(known.has) || !isReady(condition, known)) continue;
      for (const other of matcher.related(condition.relation, b)) {
        charge(matcher.meter, binding.length);
        const extended = matcher.extend(binding, condition, other);
        if (!extended) continue;
        isFull = false;
        if (seen.has(extended.join())) continue;
        seen.add(extended.join());
        yield* grow(extended);
      }
    }
    if (isFull) yield binding;
  }
  const start = matcher.bindAll([], a.head, b.head);
  if (start) yield* grow(start);
}

/** The least generalisations of `a` that cover `b`, with no object further than `depth` from the head. */
export function generalisations(
  a: Description,
  b: Description,
  matcher: Matcher,
  depth: number,
): Description[] {
  if (!matcher.distinct) return [product(a, b, matcher, depth)];
  const common = Array.from(alignments(a, b, matcher), (binding) => {
    const conditions = a.conditions.flatMap((condition) =>
      matcher
        .related(condition.relation, b)
        .filter((other) => matcher.extend(binding, condition, other) === binding)
        .flatMap((other) => commonConditions(condition, other)),
    );
    return linkedPart({ head: a.head, conditions: withoutWeaker(conditions) }, depth);
  });
  return maximal(common, (narrow, wide) => matcher.covers(wide, narrow));
}
