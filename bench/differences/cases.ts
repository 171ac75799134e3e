import {
  conditionKey,
  type DescriptionLiteral,
  type Description,
  type TypedRelation,
} from '@/server/learn/descriptions/description';
import { randomBelow, shuffled, type Random } from '@/server/learn/random';

export interface Size {
  readonly literals: number;
  readonly variables: number;
  /** Literals for each relation that the language has. The more, the longer the differences get. */
  readonly density: number;
}

const OBJECTS_PER_TYPE = 5;
const CHANGED_LITERALS = 3;

/**
 * A connected concept of two-place literals over typed variables, and a near miss: the same
 * structure with its objects renumbered and a few literals moved to other objects.
 */
export function nearMiss(
  { literals, variables, density }: Size,
  random: Random,
): { concept: Description; negative: Description } {
  const typeCount = Math.ceil(variables / OBJECTS_PER_TYPE);
  const typeOf = (object: number) => object % typeCount;
  const relationsPerPair = Math.ceil(literals / density / typeCount ** 2);
  const relations = new Map<string, TypedRelation>();
  const link = (from: number, to: number): DescriptionLiteral => {
    const types = [`t${typeOf(from)}`, `t${typeOf(to)}`];
    const name = [...types, randomBelow(random, relationsPerPair)].join('_');
    if (!relations.has(name)) relations.set(name, { name, types, scales: [], inputs: [[]] });
    return { relation: relations.get(name)!, args: [from, to] };
  };

  const distinct = new Map<string, DescriptionLiteral>();
  const add = (condition: DescriptionLiteral) => distinct.set(conditionKey(condition), condition);
  for (let object = 1; object < variables; object++) add(link(randomBelow(random, object), object));
  while (distinct.size < literals) {
    const [from, to] = [randomBelow(random, variables), randomBelow(random, variables)];
    if (from !== to) add(link(from, to));
  }
  const conditions = shuffled(random, [...distinct.values()]);

  const objects = shuffled(random, [...Array(variables).keys()]);
  const another = (object: number) =>
    objects.find((other) => other !== object && typeOf(other) === typeOf(object)) ?? object;
  const facts = conditions.map(({ relation, args }, at) => {
    const [from, to] = args as [number, number];
    return { relation, args: [objects[from]!, objects[at < CHANGED_LITERALS ? another(to) : to]!] };
  });
  return {
    concept: { head: [], conditions },
    negative: { head: [], conditions: shuffled(random, facts) },
  };
}
