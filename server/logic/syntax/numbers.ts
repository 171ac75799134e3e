import { LIMITS } from '@/server/limits';
import { float, integer, type Float, type Integer } from '../term';
import { countCodeUnits } from './characters';
import { SyntaxMistake } from './places';
import { scanEscape, type Scanned } from './quoted';

const RADIX_PREFIXES = new Map([
  ['x', 16],
  ['o', 8],
  ['b', 2],
]);
const FRACTION = /\.\d+(?:Inf|NaN)|(?:\.\d+)?[eE][+-]?\d+|\.\d+/y;
const RATIONAL = /r\d/y;
const GROUP_SEPARATOR = /_\s*| /y;

function digitAt(text: string, at: number): number {
  const unit = text.charCodeAt(at);
  if (unit >= 48 && unit <= 57) return unit - 48;
  const letter = unit | 32;
  return letter >= 97 && letter <= 122 ? letter - 87 : Infinity;
}

/** Digits, which may come in groups: `1_000_000`, or in base ten `1 000 000`. */
function scanDigits(text: string, start: number, radix: number): Scanned<string> {
  let value = '';
  for (let from = start; ; from = GROUP_SEPARATOR.lastIndex) {
    let end = from;
    while (digitAt(text, end) < radix) end++;
    value += text.slice(from, end);
    if (value.length > LIMITS.numberDigits) {
      throw new SyntaxMistake(start, `A number may have at most ${LIMITS.numberDigits} digits.`);
    }
    GROUP_SEPARATOR.lastIndex = end;
    const separated = GROUP_SEPARATOR.test(text) && (radix === 10 || text[end] === '_');
    if (!separated || digitAt(text, GROUP_SEPARATOR.lastIndex) >= radix) return { value, end };
  }
}

function scanInRadix(text: string, start: number, radix: number): Scanned<Integer> {
  const { value: digits, end } = scanDigits(text, start, radix);
  let value = 0n;
  for (const digit of digits) value = value * BigInt(radix) + BigInt(parseInt(digit, radix));
  return { value: integer(value), end };
}

/** Reads a character code such as `0'a`, starting at the character after the quote. */
function scanCharacterCode(text: string, at: number): Scanned<Integer> {
  if (text.startsWith("''", at)) return { value: integer(39), end: at + 2 };
  const escape = text[at] === '\\' ? scanEscape(text, at) : undefined;
  const code = escape ? escape.value.codePointAt(0) : text.codePointAt(at);
  if (code === undefined)
    throw new SyntaxMistake(at - 2, "0' needs a character after it, as in 0'a.");
  return { value: integer(code), end: escape?.end ?? at + countCodeUnits(code) };
}

function floatValue(written: string, start: number): number {
  if (written === '1.0Inf') return Infinity;
  if (/^1\.\d*[1-9]\d*NaN$/.test(written)) return NaN;
  const value = Number(written);
  if (Number.isFinite(value)) return value;
  throw new SyntaxMistake(
    start,
    'This number is too large for a float. The largest is about 1.8e308.',
  );
}

/** Reads the unsigned number whose first digit is at `start`. */
export function scanNumber(text: string, start: number): Scanned<Integer | Float> {
  let end = start;
  let value = 0;
  for (let digit; (digit = digitAt(text, end)) < 10; end++) value = value * 10 + digit;
  const next = text[end] ?? '';
  // Nearly every number in a file of facts ends here.
  if ((next === ',' || next === ')') && end - start < 16) return { value: integer(value), end };

  const zero = value === 0 && end === start + 1;
  if (zero && next === "'") return scanCharacterCode(text, end + 1);
  const radix = next === "'" ? value : zero ? RADIX_PREFIXES.get(next) : undefined;
  if (radix && radix >= 2 && radix <= 36 && digitAt(text, end + 1) < radix) {
    return scanInRadix(text, end + 1, radix);
  }

  const digits = scanDigits(text, start, 10);
  FRACTION.lastIndex = RATIONAL.lastIndex = end;
  if (FRACTION.test(text)) {
    end = FRACTION.lastIndex;
    return { value: float(floatValue(text.slice(start, end), start)), end };
  }
  if (RATIONAL.test(text)) {
    throw new SyntaxMistake(
      start,
      'Rational numbers such as 1r3 are not supported. Write 1/3 instead.',
    );
  }
  return { value: integer(BigInt(digits.value)), end: digits.end };
}

export function negated(number: Integer | Float): Integer | Float {
  return number.kind === 'float' ? float(-number.value) : integer(-number.value);
}

/** The number that a whole text spells, as for `atom_number/2`. */
export function readNumber(text: string): Integer | Float | undefined {
  const start = text.startsWith('-') || text.startsWith('+') ? 1 : 0;
  if (digitAt(text, start) > 9) return undefined;
  try {
    const { value, end } = scanNumber(text, start);
    if (end < text.length) return undefined;
    return text.startsWith('-') ? negated(value) : value;
  } catch (error) {
    if (error instanceof SyntaxMistake) return undefined;
    throw error;
  }
}

/** The shortest digits that read back as the same float, laid out as SWI-Prolog does. */
export function writeFloat(value: number): string {
  if (Number.isNaN(value)) return '1.5NaN';
  if (!Number.isFinite(value)) return value > 0 ? '1.0Inf' : '-1.0Inf';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  const plain = size >= 1e-4 && (size < 1e15 || !Number.isInteger(size));
  const text = plain ? String(value) : value.toExponential();
  return text.includes('.') ? text : text.replace(/e|$/, '.0$&');
}
