import { splitPredicate } from '@/server/logic/term';
import type { Bias } from '../bias';
import type { Language } from './language';

/**
 * Restates a bias in the language's own types. Values, a range or a hierarchy may be declared for a
 * predicate, as in `linear(size, 1, 100)`, and are then meant for the type of its last argument.
 */
export function resolveDeclaredTypes(bias: Bias, { types }: Language): Bias {
  const known = new Set([...types.values()].flat());
  const lastTypes = new Map(
    [...types].map(([predicate, own]) => [splitPredicate(predicate).name, own.at(-1)]),
  );
  const typeFor = (name: string) => (known.has(name) ? name : (lastTypes.get(name) ?? name));
  const renamed = <Value>(declared: ReadonlyMap<string, Value>) =>
    new Map([...declared].map(([name, value]) => [typeFor(name), value]));
  return {
    ...bias,
    values: renamed(bias.values),
    linear: renamed(bias.linear),
    isA: bias.isA.map((link) => ({ ...link, type: typeFor(link.type) })),
  };
}
