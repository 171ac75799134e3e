/** Writes conditions as text that `read-conditions.ts` reads back with the same meaning. */
import type { Constant } from '@/server/logic/term';
import type { Condition, Operand, Test, TestCondition } from '@/server/model/conditions/condition';
import { isSubject } from '@/server/model/conditions/subjects';
import type { ValueSchema } from '@/server/model/schema/schema';
import { nameTest } from '@/server/model/wording/test-names';
import { formatLimit } from '@/server/model/wording/tests';
import { quoteValue, writeTestText } from './test-text';
import type { Vocabulary } from './vocabulary';

/** A value as it is typed. Where the table writes a decimal comma, 1.234 would be read as 1234. */
export function writeLimit(format: ValueSchema, limit: Constant): string {
  const text = formatLimit(format, limit);
  return format.type === 'number' && format.decimalMark === ','
    ? text.replace(/(?<=\d)\.(?=\d)/, ',')
    : text;
}

export function listOperands(test: Test): readonly Operand[] {
  if ('value' in test) return [test.value];
  if ('values' in test) return test.values;
  return test.kind === 'between' ? [test.least, test.most] : [];
}

function writeTest({ subject, test }: TestCondition, vocabulary: Vocabulary, isCell: boolean) {
  const { format } = vocabulary.include(subject);
  const operands =
    test.kind === 'mentions'
      ? test.phrases.map((phrase) => quoteValue(phrase, format, true))
      : listOperands(test).map((one) =>
          isSubject(one)
            ? `[${vocabulary.include(one).format.header}]`
            : quoteValue(writeLimit(format, one), format),
        );
  if (isCell) return writeTestText(test.kind, operands, format);
  if (operands.length === 0) return `${format.header} is ${writeTestText(test.kind, [], format)}`;
  const listed = operands.join(test.kind === 'between' ? ' and ' : ', ');
  return `${format.header} ${nameTest(test.kind, format.type)} ${listed}`;
}

/** With `isCell`, all the conditions are about one column, which goes unnamed. */
export function writeConditions(
  conditions: readonly Condition[],
  vocabulary: Vocabulary,
  isCell: boolean,
): string {
  function writeAll(all: readonly Condition[], joiner: string, isInside = true): string {
    const parts = all.map((one) => {
      const text = write(one);
      const isGroup = one.kind === 'at-least' && (one.count === 1 || one.count === one.of.length);
      // A list of values runs on over "and" and "or", and a bare value cannot follow "and".
      const isList =
        one.kind === 'test' && ('values' in one.test || (isCell && one.test.kind === 'is'));
      const runsOn =
        isList || (joiner === ' or ' && one.kind === 'test' && one.test.kind === 'is-not');
      return isInside && all.length > 1 && (isGroup || runsOn) ? `(${text})` : text;
    });
    return parts.join(joiner);
  }
  function write(condition: Condition): string {
    if (condition.kind === 'test') return writeTest(condition, vocabulary, isCell);
    if (condition.kind === 'goal') throw new Error('Only Prolog can say a plain goal');
    if (condition.kind === 'not') return `not (${writeAll(condition.of, ' and ')})`;
    const { count, of } = condition;
    if (count === 1) return writeAll(of, ' or ');
    if (count === of.length) return writeAll(of, ' and ');
    return `at least ${count} of (${writeAll(of, '; ', false)})`;
  }
  return writeAll(conditions, ' and ');
}
