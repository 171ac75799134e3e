/** Headers as words, by which a column is recognised however a file or a request spells its name. */
import { tidy } from './spellings';

/** The words of a header, in lower case: `CustomerID` and `Customer id` give the same. */
export function splitHeader(header: string): string[] {
  return tidy(header)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter((word) => word !== '');
}

export const slugify = (header: string): string => splitHeader(header).join('_');
