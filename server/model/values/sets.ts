/** How the members of a set are written in one cell. */

/** In order of preference: a comma is the likeliest to be part of a member. */
export const SET_SEPARATORS = [';', '|', '\n', ','] as const;

const LIST = /^\[(.*)\]$|^\{(.*)\}$/s;
const LIST_ITEM = /\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^,"'][^,]*))\s*(?:,|$)/gy;

/** The items of a list as JSON, Python or PostgreSQL write one, such as ["a", "b"]. */
export function parseList(text: string): string[] | undefined {
  const list = LIST.exec(text.trim());
  if (!list) return undefined;
  const inner = (list[1] ?? list[2]!).trim();
  const items = [...inner.matchAll(LIST_ITEM)];
  if (items.reduce((length, [item]) => length + item.length, 0) < inner.length) return undefined;
  return items.map(([, double, single, bare]) => single ?? bare ?? unescapeItem(double!));
}

function unescapeItem(item: string): string {
  try {
    return JSON.parse(`"${item}"`) as string;
  } catch {
    return item;
  }
}

/** The members as they were written. Without a separator, any of the usual ones parts them. */
export function splitMembers(text: string, separator?: string): string[] {
  return parseList(text) ?? text.split(separator ?? /[;|\n,]/);
}
