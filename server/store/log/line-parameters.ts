/**
 * Packs a column of values into one parameter, with one value to a line. An array parameter would
 * need escaping, which for JSON costs more than storing it. The values must hold no line break.
 */
export function joinLines(values: readonly (string | number | null)[]): string {
  if (values.some((value) => typeof value === 'string' && value.includes('\n'))) {
    throw new Error('A line break cannot be sent in a column of lines');
  }
  return values.join('\n');
}

/**
 * Builds the SQL that unpacks a `joinLines` parameter into an array, with NULL for an empty line.
 * The subquery hides its length from the planner, which would otherwise plan the statement anew for
 * every call.
 */
export const splitLinesSql = (parameter: number, type = 'text'): string =>
  `string_to_array((SELECT $${parameter}::text), E'\\n', '')::${type}[]`;
