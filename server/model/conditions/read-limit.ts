import { PrecedentError } from '@/server/errors';
import { readNumber } from '@/server/logic/syntax/numbers';
import { type Constant, float } from '@/server/logic/term';
import { isConstant } from '@/server/logic/terms';
import type { ValueSchema } from '../schema/schema';
import { formatValue } from '../values/format-value';
import { readFactValues } from '../values/read-value';
import type { Test } from './condition';
import { isNumber } from './goals';

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** Reads the value that a test compares with. Whatever is typed stays one value, even if it looks like Prolog. */
export function readLimit(column: ValueSchema, text: string): Constant {
  const exact = column.type === 'number' && /^-?\d{16,}$/.test(text) && readNumber(text);
  if (exact) return exact;
  const [value] = readFactValues(
    column.type === 'set' ? { ...column, type: 'category' } : column,
    text,
  );
  if (!value)
    throw refuse(`“${text}” stands for a missing value. To ask for one, choose “is missing”.`);
  if (!isConstant(value)) throw refuse(`To compare with “${text}”, edit the rule as Prolog.`);
  // A date that is typed with a time is one instant, even at midnight.
  const isInstant = column.type === 'date' && text.includes(':') && isNumber(value);
  return isInstant ? float(Number(value.value)) : value;
}

/** Refuses a range whose ends are the wrong way round. */
export function makeRange(column: ValueSchema, least: Constant, most: Constant): Test {
  const show = (limit: Constant) => formatValue(column, limit);
  const rank = (limit: Constant) =>
    isNumber(limit) ? Number(limit.value) : column.values!.indexOf(show(limit));
  const endsDay = column.type === 'date' && most.kind === 'integer';
  if ((endsDay ? Math.floor(rank(least)) : rank(least)) > rank(most))
    throw refuse(
      `Nothing is between ${show(least)} and ${show(most)}. Give the lower value first.`,
    );
  return { kind: 'between', least, most };
}
