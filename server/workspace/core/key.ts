import { sha256 } from './content';

/** Names an entry of a projection. Numbers must be whole and not negative; they sort by value. */
export type Key = string | number | readonly (string | number)[];

const PLAIN = /^[\w.-]{0,100}$/;
const LONGEST_PART = 200;

let lastEscaped = { part: '', encoded: '/' };

/**
 * Encoded keys are short ASCII, so that JavaScript and PostgreSQL sort them alike and any text
 * fits an index. Every part ends in a slash, so that a prefix of parts is a prefix of characters.
 */
export function encodeKey(key: Key): string {
  if (typeof key !== 'object') return encodePart(key);
  let encoded = '';
  for (const part of key) encoded += encodePart(part);
  return encoded;
}

function encodePart(part: string | number): string {
  if (typeof part === 'number') {
    if (!Number.isSafeInteger(part) || part < 0) throw new Error(`${part} cannot be in a key`);
    // A leading letter gives the number of digits, so that 9 sorts before 10.
    const digits = String(part);
    return `#${String.fromCharCode(96 + digits.length)}${digits}/`;
  }
  // The last result is cached, because the keys of one event mostly start with the same concept.
  if (part === lastEscaped.part) return lastEscaped.encoded;
  if (PLAIN.test(part)) return `${part}/`;
  lastEscaped = { part, encoded: escapePart(part) };
  return lastEscaped.encoded;
}

function escapePart(part: string): string {
  const escaped = part.replace(/[^\w.-]/g, (unit) => `%${unit.charCodeAt(0).toString(16)};`);
  if (escaped.length <= LONGEST_PART) return `${escaped}/`;
  return `${escaped.slice(0, LONGEST_PART - 64)}~${sha256(escaped)}/`;
}

/** Sorts after every character of an encoded key. */
export const AFTER_ALL = '\x7f';
