import type { DecimalMark } from '../schema/schema';

/** Nearly every number is spelled so, and needs no more work. */
export const PLAIN_NUMBERS: Record<DecimalMark, RegExp> = {
  '.': /^-?\d+(\.\d+)?$/,
  ',': /^-?\d+(,\d+)?$/,
};
/** With other than three digits after it, a mark cannot separate thousands. */
const DECIMAL = /^-?\d+[.,](\d\d?|\d{4,})$/;
/** A sign or accountants' brackets, a currency before or after, digits, an exponent, per cent. */
const DRESSED =
  /^(\()?([-+−–])?\s?(?:\p{Sc}\s?)?([-+−–])?([\d.,](?:[\d.,'’\s]*[\d.,])?)(e[-+]?\d+)?(-)?\s?(%|\p{Sc})?(\))?$/iu;
const DIGITS: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}([,'’\s]\d{3})+|[1-9]\d?(,\d{2})+,\d{3})(\.\d*)?$/,
  ',': /^(\d*|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d*)?$/,
};
const LONGEST = 64;

/** The number that the text spells under a decimal mark, or null. 12% is 0.12, as in Excel. */
export function parseNumber(text: string, mark: DecimalMark): number | null {
  if (text.length > LONGEST) return null;
  if (PLAIN_NUMBERS[mark].test(text))
    return Number(mark === '.' ? text : text.replace(',', '.')) + 0;
  if (DECIMAL.test(text)) return null;
  const match = DRESSED.exec(text);
  if (!match) return null;
  const [, open, outerSign, innerSign, digits = '', exponent = 'e0', lastSign, unit, close] = match;
  const signs = [open, outerSign, innerSign, lastSign].filter((sign) => sign !== undefined);
  if (signs.length > 1 || !open !== !close || !DIGITS[mark].test(digits)) return null;
  const [whole = '', fraction = ''] = digits.split(mark);
  if (whole === '' && fraction === '') return null;
  const power = Number(exponent.slice(1)) - (unit === '%' ? 2 : 0);
  const size = Number(`0${whole.replace(/\D/g, '')}.${fraction}0e${power}`);
  if (!Number.isFinite(size)) return null;
  return signs.length === 1 && signs[0] !== '+' ? 0 - size : size;
}
