/**
 * A column of values as one parameter, a line each. Unlike an array it needs no escaping, which
 * for JSON costs more than storing it. It is for JSON, keys and ids, which hold no line break.
 */
export function joinLines(values: readonly (string | number | null)[]): string {
  if (values.some((value) => typeof value === 'string' && value.includes('\n'))) {
    throw new Error('A line break cannot be sent in a column of lines');
  }
  return values.join('\n');
}

/**
 * The SQL for such a parameter as an array, with NULL for an empty line. The subquery hides its
 * length from the planner, which would otherwise plan a prepared statement anew for every call.
 */
export const splitLinesSql = (parameter: number, type = 'text'): string =>
  `string_to_array((SELECT $${parameter}::text), E'\\n', '')::${type}[]`;
