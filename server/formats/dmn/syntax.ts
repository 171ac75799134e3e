/** Users' text reaches FEEL and XML only through these. */
import type { Comparison } from '@/server/model/conditions/condition';
import { formatDate } from '@/server/model/values/dates';

export const OPERATORS: Readonly<Record<Comparison, string>> = {
  is: '=',
  'is-not': '!=',
  'at-least': '>=',
  'at-most': '<=',
  above: '>',
  below: '<',
};

/** FEEL's keywords, and the functions that the export calls, which a variable of that name would hide. */
const RESERVED = new Set(
  `and between else every external false for function if in instance not null of or return satisfies
  some then true floor member`.split(/\s+/),
);

/** A predicate as a name in FEEL. One that FEEL could not read gets an underscore in front. */
export function writeName(predicate: string): string {
  const name = predicate.replace(
    /[^\p{L}\p{M}\p{N}_]/gu,
    (one) => `_${one.codePointAt(0)!.toString(16)}_`,
  );
  return RESERVED.has(name) || !/^\p{L}/u.test(name) ? `_${name}` : name;
}

/** FEEL and JSON escape alike, except that FEEL has no short form for a backspace or a form feed. */
export const writeString = (text: string): string =>
  `"${text.replace(/["\\]|[\p{Cc}\ufffe\uffff]/gu, (one) =>
    one === '"' || one === '\\'
      ? `\\${one}`
      : `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )}"`;

/** FEEL has no exponents. */
export function writeNumber(value: number): string {
  const [, sign, whole = '', fraction = '', power] =
    /^(-?)(\d+)\.?(\d*)e(.+)$/.exec(String(value)) ?? [];
  if (power === undefined) return String(value);
  const exponent = Number(power);
  const digits = whole + fraction;
  return exponent < 0
    ? `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`
    : sign + digits.padEnd(exponent + 1, '0');
}

/** The `@"…"` form of DMN 1.3 calls no function, so a column named `date` cannot hide it. */
export function writeDate(value: number, hasTimes: boolean): string {
  const [day, time = '00:00:00'] = formatDate(value).split(' ');
  return hasTimes ? `@"${day}T${time}"` : `@"${day}"`;
}

/** XML 1.0 cannot hold most control characters, even escaped, so those become spaces. */
export const escapeXml = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

export const writeAttribute = (text: string): string =>
  `"${escapeXml(text).replaceAll('"', '&quot;')}"`;
