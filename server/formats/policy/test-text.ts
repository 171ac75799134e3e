/** The text of one test as a cell holds it. Pages import this file, to fill a cell from their pickers. */
import type { Test } from '@/server/model/conditions/condition';
import { isQuantity, type ValueSchema } from '@/server/model/schema/schema';
import { nameTest } from '@/server/model/wording/test-names';

export type TestKind = Test['kind'];
type Column = Pick<ValueSchema, 'type' | 'values'>;

const SIGNS: Partial<Record<TestKind, string>> = {
  'at-least': '>=',
  'at-most': '<=',
  above: '>',
  below: '<',
};
const PLAIN = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} _&/*+.-]*$/u;
const GRAMMAR =
  /\.\.| - |\b(and|n?or|but|unless|to|not?|is|are|was|were|do|does|any|anything|n?either|n?one|of|at|than|over|under|above|below|after|before|from|between|up|exactly|(exceed|equal|include|mention|contain)s?|missing|blank|empty|known|present|given)(?![\w-])/i;

/** A value needs quotation marks if it could be read as something else, or if no case has it. */
export function quoteValue(value: string, { type, values }: Column, isPhrase = false): string {
  if (isQuantity(type)) return value;
  const isNew = !isPhrase && values !== undefined && !values.includes(value);
  const isPlain = PLAIN.test(value) && !GRAMMAR.test(value) && !isNew;
  return isPlain ? value : `"${value.replaceAll('"', '""')}"`;
}

/** `operands` are written already. A value that is still to be typed may be left out. */
export function writeTestText(kind: TestKind, operands: readonly string[], column: Column): string {
  const { type, values = [] } = column;
  if (kind === 'missing' || kind === 'present') {
    const words =
      kind === 'missing' ? ['missing', 'blank', 'empty'] : ['known', 'present', 'given'];
    const taken = values.map((value) => value.toLowerCase());
    return words.find((word) => !taken.includes(word)) ?? words[0]!;
  }
  const listed = operands.join(kind === 'between' ? ' and ' : ', ');
  if ((kind === 'is' || kind === 'one-of') && type !== 'text') return listed;
  const sign = type === 'number' || type === 'duration' ? SIGNS[kind] : undefined;
  const words = kind === 'none-of' ? 'not' : nameTest(kind, type);
  if (type === 'text') return `${nameTest(kind, type)} ${listed}`;
  return `${sign ?? words.replace(/^is /, '')} ${listed}`;
}
