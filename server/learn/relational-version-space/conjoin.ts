import type { Cover } from '../irredundant-covers/covers';
import type { Description } from '../descriptions/description';
import type { Matcher } from '../descriptions/matcher';

/**
 * The ways to conjoin differences to a concept, each as indexes into the specific concept that
 * the differences are parts of. The concept's variables are unrelated to theirs, so there is one
 * result for each way in which it matches the specific concept.
 */
export function* conjunctions(
  concept: Description,
  differences: readonly Cover[],
  specific: Description,
  matcher: Matcher,
): Generator<number[]> {
  const seen = new Set<string>();
  for (const images of matcher.pairings(concept, specific)) {
    const matched = images.map((image) => specific.conditions.indexOf(image.mirrors ?? image));
    for (const difference of differences) {
      const union = [...new Set([...matched, ...difference])].sort((a, b) => a - b);
      if (seen.has(union.join())) continue;
      seen.add(union.join());
      yield union;
    }
  }
}
