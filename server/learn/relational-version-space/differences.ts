/** Minimal differences between a concept and a negative example (VanLehn 1987). */
import type { CoverOptions, Covers } from '../irredundant-covers/covers';
import { lazyCovers } from '../irredundant-covers/lazy';
import { part, type Description } from '../descriptions/description';
import type { Matcher } from '../descriptions/matcher';
import { Substitutions } from './substitutions';

/**
 * The minimal sets of the concept's conditions that match none of the negatives.
 *
 * Each condition has a bit vector with one bit for each substitution of a negative's objects, set
 * where the condition fails, and the differences are the irredundant covers. The paper lists every
 * substitution first. Here one is made only when it refutes a would-be cover, and is then extended
 * to match as many more conditions as it can, so that a few bits stand for them all.
 */
export function minimalDifferences(
  concept: Description,
  negatives: readonly Description[],
  matcher: Matcher,
  options: Omit<CoverOptions, 'meter'> = {},
): Covers {
  const substitutions = negatives.map((negative) => new Substitutions(concept, negative, matcher));
  return lazyCovers(
    (cover) => {
      for (const [at, negative] of negatives.entries()) {
        const binding = matcher.first(part(concept, cover), negative);
        if (binding) return substitutions[at]!.failing(binding);
      }
      return undefined;
    },
    { ...options, meter: matcher.meter },
  );
}
