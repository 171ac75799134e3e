import { listObjects, without, type DescriptionLiteral, type Description } from './description';
import type { Matcher } from './matcher';

/** The equivalent description with the fewest conditions: it is folded into itself while it can be. */
export function reduced<Kind extends DescriptionLiteral>(
  description: Description<Kind>,
  matcher: Matcher,
): Description<Kind> {
  let current = description;
  for (const condition of description.conditions.toReversed()) {
    if (!current.conditions.includes(condition) || matcher.imagesOf(condition, current).length < 2)
      continue;
    const rest = without(current, condition);
    const binding = matcher.first(current, rest);
    if (!binding) continue;
    const image = new Set(binding);
    const conditions = rest.conditions.filter((each) =>
      listObjects(each).every((object) => image.has(object)),
    );
    current = { head: current.head, conditions };
  }
  return current;
}
