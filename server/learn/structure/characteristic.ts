import {
  admitsValues,
  callingOrder,
  commonConditions,
  isLinked,
  isVacuous,
  type Description,
} from '../descriptions/description';
import type { Matcher } from '../descriptions/matcher';
import { reduced } from '../descriptions/reduce';
import { maximal } from '../subsumption';
import { buildSkeleton, type ClassDescription, type Derived, type Training } from './training';

/** As many of the conditions as can be kept together while every positive pattern has their shape. */
export function sharedPart(
  description: ClassDescription,
  training: Training,
  depth: number,
): ClassDescription {
  return callingOrder(description).reduce<ClassDescription>(
    (kept, condition) => {
      const larger = { head: kept.head, conditions: [...kept.conditions, condition] };
      return isLinked(larger, depth) && training.isComplete(buildSkeleton(larger)) ? larger : kept;
    },
    { head: description.head, conditions: [] },
  );
}

/** Lays the description over a pattern of its shape so that the earliest conditions change least. */
function fitted(
  description: ClassDescription,
  pattern: Description,
  matcher: Matcher,
): ClassDescription {
  const { head } = description;
  let { conditions } = buildSkeleton(description);
  const fits = (at: number, condition: Derived) =>
    matcher.covers({ head, conditions: conditions.with(at, condition) }, pattern);
  const unfit = description.conditions.filter((condition, at) => {
    if (!fits(at, condition)) return true;
    conditions = conditions.with(at, condition);
    return false;
  });
  for (const condition of unfit) {
    const at = description.conditions.indexOf(condition);
    const wider = matcher
      .related(condition.relation, pattern)
      .flatMap((image) => commonConditions(condition, image));
    const narrowest = maximal(
      wider.filter((each) => fits(at, each)),
      (narrow, wide) => admitsValues(wide, narrow),
    );
    conditions = conditions.with(at, narrowest[0]!);
  }
  return { head, conditions };
}

/** What all the positive patterns have in common: a complete description to which no condition of the seed can be added. */
export function characteristic(
  seed: ClassDescription,
  training: Training,
  depth: number,
): ClassDescription {
  const { matcher, positives } = training;
  const { head, conditions } = positives.reduce<ClassDescription>(
    (description, positive) =>
      matcher.covers(description, positive) ? description : fitted(description, positive, matcher),
    sharedPart(seed, training, depth),
  );
  return reduced(
    { head, conditions: conditions.filter((condition) => !isVacuous(condition)) },
    matcher,
  );
}
