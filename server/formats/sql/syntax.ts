/** Users' text reaches SQL only through these. */
import { cannotWrite } from '../release/row-table';

export const SCHEMA = 'precedent';
/** PostgreSQL cuts a name at 63 bytes. This leaves room for a number. */
const NAME_BYTES = 56;

export const untranslatable = cannotWrite;

export function textLiteral(text: string): string {
  if (text.includes('\0'))
    throw untranslatable('a value holds the character NUL, which PostgreSQL cannot store');
  const quoted = `'${text.replaceAll("'", "''")}'`;
  if (!/[\\\r\n]/.test(text)) return quoted;
  // The E form means the same whatever standard_conforming_strings is, and stays on one line.
  return `E${quoted.replaceAll('\\', '\\\\').replaceAll('\r', '\\r').replaceAll('\n', '\\n')}`;
}

export const comment = (text: string): string =>
  text
    .split(/[\r\n\0]+/)
    .map((line) => `-- ${line}`)
    .join('\n');

/** The body of a function or a block, between marks that it does not contain. */
export function dollarQuoted(body: string): string {
  let mark = '$precedent$';
  for (let number = 2; `${body}$`.includes(mark); number++) mark = `$precedent${number}$`;
  return `${mark}${body}${mark}`;
}

/** A name exactly as it is given. A line break in it is escaped, so that it stays on one line. */
export function quoteName(name: string): string {
  if (name.includes('\0')) throw untranslatable('a name holds the character NUL');
  const quoted = `"${name.replaceAll('"', '""')}"`;
  if (!/[\r\n]/.test(name)) return quoted;
  return `U&${quoted.replaceAll('\\', '\\\\').replaceAll('\r', '\\000d').replaceAll('\n', '\\000a')}`;
}

/** Every table of PostgreSQL has these columns already. */
export const SYSTEM_COLUMNS = ['tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid'];

/** Gives out quoted names, no two alike. */
export class Names {
  private readonly taken: Set<string>;

  constructor(reserved: readonly string[] = []) {
    this.taken = new Set(reserved);
  }

  claim(wanted: string): string {
    const characters = [...wanted.replace(/\p{C}/gu, '_').slice(0, NAME_BYTES)];
    while (Buffer.byteLength(characters.join('')) > NAME_BYTES) characters.pop();
    const stem = characters.join('') || 'unnamed';
    let name = stem;
    for (let number = 2; this.taken.has(name); number++) name = `${stem}_${number}`;
    this.taken.add(name);
    return quoteName(name);
  }
}

export const TRUE = 'TRUE';
export const FALSE = 'FALSE';

export function and(...parts: string[]): string {
  return parts.includes(FALSE)
    ? FALSE
    : parts.filter((part) => part !== TRUE).join('\nAND ') || TRUE;
}

export function or(parts: readonly string[]): string {
  const open = parts.filter((part) => part !== FALSE);
  if (open.includes(TRUE)) return TRUE;
  return open.length <= 1
    ? (open[0] ?? FALSE)
    : bracketed(open.map((part) => `(${part})`).join('\nOR '));
}

export const not = (part: string): string =>
  part === TRUE ? FALSE : part === FALSE ? TRUE : `NOT ${bracketed(part)}`;

/** Safe, since no literal or name holds a line break. */
export const indented = (text: string): string => text.replaceAll('\n', '\n  ');

export const bracketed = (text: string): string =>
  text.includes('\n') ? `(\n  ${indented(text)}\n)` : `(${text})`;
