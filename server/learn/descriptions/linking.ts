import { measureDepths, listObjects, part, type Description } from './description';

/**
 * The ways to tie some of a description's conditions to its head by adding others of them, within
 * `maxDepth` links and `maxSize` conditions. Every minimal way is among them.
 */
export function linkings(
  whole: Description,
  chosen: readonly number[],
  maxDepth: number,
  maxSize: number,
): number[][] {
  const seen = new Set<string>();
  function link(indexes: number[]): number[][] {
    if (indexes.length > maxSize || seen.has(indexes.join())) return [];
    seen.add(indexes.join());
    const description = part(whole, indexes);
    const depths = measureDepths(description, Infinity);
    const objects = description.conditions.flatMap(listObjects);
    const unreached = objects.filter((object) => !depths.has(object));
    const isTooDeep = [...depths.values()].some((depth) => depth > maxDepth);
    if (unreached.length === 0 && !isTooDeep) return [indexes];
    // A shorter path may enter at any object, and not only at one that lies too deep.
    const wanted = new Set(
      unreached.length > 0 ? unreached : objects.filter((object) => depths.get(object)! > 1),
    );
    return whole.conditions.flatMap(({ relation, args }, index) => {
      const leadsThere = relation.inputs.some((inputs) =>
        args.some((arg, at) => typeof arg === 'number' && wanted.has(arg) && !inputs.includes(at)),
      );
      return leadsThere && !indexes.includes(index)
        ? link([...indexes, index].sort((a, b) => a - b))
        : [];
    });
  }
  return link([...new Set(chosen)].sort((a, b) => a - b));
}
