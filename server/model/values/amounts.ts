/** Numbers as people write them in cells: with a unit or a currency, a bound, or a credit or debit mark. */
import type { DecimalMark } from '../schema/schema';
import { parseNumber } from './numbers';
import { convertUnit, findUnit } from './units';

export interface Amount {
  readonly value: number;
  /** As it was written. */
  readonly unit?: string;
  /** For a value such as `<0.8` or `5+`: the side on which the true value lies. */
  readonly bound?: 'below' | 'above';
  /** True for an amount that is marked as a credit or as a debit. A debit is negative. */
  readonly isBooked?: boolean;
}

const BARE = /^-?[\d.,]+$/;
/** A bound, what stands before the digits, the digits with any exponent, and what stands after them. */
const PARTS = /^([<>≤≥]=?)? ?(\D*?)((?:\d|(?<!\p{L})[.,]\d)(?:[\d.,'’ ]*\d)?(?:e[-+]?\d+)?)(.*)$/iu;
const SIGNS = /[-+−–()]/g;
const BOOKING = /(?<!\p{L})(cr|dr|db|soll|haben)\.?(?!\p{L})/iu;
const MAGNITUDE =
  /^(?:(k|K|M|bn)| ?(thousand|[Tt]sd|million|Million(?:en)?|[Mm]io|billion|[Mm]rd|bn|k)\.?)(?![\p{L}/²³\d])/u;
const POWERS: readonly (readonly [RegExp, number])[] = [
  [/^[kt]/i, 3],
  [/^(b|mrd)/i, 9],
  [/^m/i, 6],
];
/** A word that is taken for a unit though it is not known, as in "12 pallets" or "5 mmol/L". */
const UNIT_WORD = /^(?![ap]\.?m\.?$|uhr$)[\p{L}°][\p{L}\p{M}°²³.]*(\/[\p{L}²³\d]+)*$/iu;
/** Two measures that add up, as in 5 ft 11 in. */
const TWO_MEASURES = /^(\d+) ?(ft|feet|'|′|lbs?|stone) ?(\d+(?:\.\d+)?) ?(in|inches|"|″|oz|lbs?|)$/;
const LONGEST = 64;

function parseTwoMeasures(text: string): Amount | null {
  const [, large, unit, small, smallUnit] = TWO_MEASURES.exec(text) ?? [];
  const rest = unit === undefined ? null : convertUnit(Number(small), smallUnit || 'in', unit);
  if (rest === null) return null;
  return { value: Number(large) + rest, unit: /^['′]$/.test(unit!) ? 'ft' : unit };
}

/** The amount that a tidied text spells, or null. The value of 12% is 12, with the unit `%`. */
export function parseAmount(text: string, mark: DecimalMark): Amount | null {
  if (BARE.test(text)) {
    const value = parseNumber(text, mark);
    return value === null ? null : { value };
  }
  const parts = text.length > LONGEST ? null : PARTS.exec(text);
  if (!parts) return null;
  const [, comparison, opening = '', digits = '', closing = ''] = parts;
  const booking = BOOKING.exec(`${opening} ${closing}`)?.[1];
  const before = opening.replace(BOOKING, '');
  // In 12,- and 12.– the dash stands for no cents.
  let after = closing.replace(BOOKING, '').replace(/^[.,][-–—]+/, '');
  const prefix = before.replace(SIGNS, '').trim();
  if (prefix !== '' && prefix !== '%' && !findUnit(prefix)?.isCurrency) return null;
  // After a currency, m and B can only be millions and billions.
  const magnitude = MAGNITUDE.exec(after) ?? (prefix ? /^ ?([mMbB])(?!\p{L})/u.exec(after) : null);
  after = after.slice(magnitude?.[0].length);
  const isOpenEnded = after.startsWith('+') && !prefix;
  const suffix = after.replace(/^[-+−–) ]+|[-+−–) ]+$/g, '');
  const isUnit =
    suffix === '' || findUnit(suffix) || (/^\+? /.test(after) && UNIT_WORD.test(suffix));
  if (!isUnit) return parseTwoMeasures(text);
  if (prefix && suffix && !findUnit(suffix)?.isCurrency) return null;

  const keepSigns = (side: string) => side.match(SIGNS)?.join('') ?? '';
  const lastSigns = keepSigns(after.replace(suffix, '')).replace(/[−–]/, '-').replace('+', '');
  const size = parseNumber(keepSigns(before) + digits + lastSigns, mark);
  if (size === null || (booking && size < 0)) return null;
  const word = magnitude?.[1] ?? magnitude?.[2];
  const power = word && POWERS.find(([name]) => name.test(word))![1];
  const scaled = power ? Number((size * 10 ** power).toPrecision(15)) : size;
  const isAbove = comparison ? /[>≥]/.test(comparison) : isOpenEnded;
  return {
    value: booking && /^[ds]/i.test(booking) ? 0 - scaled : scaled,
    unit: suffix || prefix || undefined,
    bound: isAbove ? 'above' : comparison ? 'below' : undefined,
    isBooked: booking !== undefined,
  };
}

/**
 * An amount in a column's unit, or null if it cannot be converted. A column without a unit takes 12%
 * as 0.12, as a spreadsheet does, and passes over a currency sign.
 */
export function convertAmount({ value, unit }: Amount, target: string | undefined): number | null {
  if (unit === undefined) return value;
  if (target) return convertUnit(value, unit, target);
  if (unit === '%') return Number((value / 100).toPrecision(15));
  return target === '' || /^\p{Sc}$/u.test(unit) ? value : null;
}

export interface NumberEvidence {
  /** The mark under which more of the texts are numbers, if there is one. */
  readonly mark?: DecimalMark;
  /** A text such as 1,234 that is a different number under each mark. */
  readonly ambiguous?: string;
}

/** With other than three digits after it, a mark cannot separate thousands. */
const DECIMAL = /^-?\d+([.,])(\d\d?|\d{4,})$/;

export function numberEvidence(texts: readonly string[]): NumberEvidence {
  let lead = 0;
  let ambiguous: string | undefined;
  for (const text of texts) {
    if (!/[.,]\d/.test(text)) continue;
    if (DECIMAL.test(text)) {
      lead += text.includes('.') ? 1 : -1;
      continue;
    }
    const [point, comma] = [parseAmount(text, '.'), parseAmount(text, ',')];
    lead += Number(point !== null) - Number(comma !== null);
    if (point && comma && point.value !== comma.value) ambiguous ??= text;
  }
  return { mark: lead === 0 ? undefined : lead > 0 ? '.' : ',', ambiguous };
}
