import { compareCovers, type Cover } from '@/server/learn/irredundant-covers/covers';
import { listObjects, part, type Description } from '@/server/learn/descriptions/description';
import type { Matcher } from '@/server/learn/descriptions/matcher';
import { charge } from '@/server/learn/descriptions/steps';

/**
 * The baseline that VanLehn replaced: chains literals that share a variable, one at a time, until a
 * chain fails to match. It is given the product's own matcher, and tests each set only once.
 */
export function differencesByChaining(
  concept: Description,
  negative: Description,
  matcher: Matcher,
  maxSize = Infinity,
): Cover[] {
  const variables = concept.conditions.map(listObjects);
  const neighbours = variables.map((own) =>
    [...variables.keys()].filter((other) => variables[other]!.some((each) => own.includes(each))),
  );
  const differences: Cover[] = [];
  let chains: Cover[] = variables.map((_, index) => [index]);
  for (let size = 1; size <= maxSize && chains.length > 0; size++) {
    const longer = new Map<string, Cover>();
    for (const chain of chains) {
      charge(matcher.meter, chain.length * 10);
      if (differences.some((known) => known.every((index) => chain.includes(index)))) continue;
      if (!matcher.covers(part(concept, chain), negative)) differences.push(chain);
      else if (size < maxSize) {
        for (const next of new Set(chain.flatMap((index) => neighbours[index]!))) {
          const extended = [...chain, next].sort((a, b) => a - b);
          if (!chain.includes(next)) longer.set(extended.join(), extended);
        }
      }
    }
    chains = [...longer.values()];
  }
  return differences.sort(compareCovers);
}
