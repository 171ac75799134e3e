/** A test as a form holds it: the test's name, and its values as people type them. */
import { PrecedentError } from '@/server/errors';
import type { Constant } from '@/server/logic/term';
import { COMPARISONS, type Subject, type Test } from '@/server/model/conditions/condition';
import { makeRange, readLimit } from '@/server/model/conditions/read-limit';
import { isSubject } from '@/server/model/conditions/subjects';
import { SUITABLE_TESTS } from '@/server/model/conditions/suitable-tests';
import type { ColumnType, ValueSchema } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { toConstant } from '@/server/model/values/read-value';
import { formatLimit } from '@/server/model/wording/tests';

/** `holds` and `fails` ask whether a goal has a solution. Of a column, they are "is known" and "is missing". */
export const TEST_NAMES = [
  ...COMPARISONS,
  'between',
  'one-of',
  'none-of',
  'includes',
  'mentions',
  'holds',
  'fails',
] as const;
export type TestName = (typeof TEST_NAMES)[number];

export interface TypedTest {
  readonly test: TestName;
  readonly values: readonly string[];
}

const CHOICES_SHOWN = 100;

export const refuse = (message: string) => new PrecedentError('bad-input', message);

export const isComparison = (test: string): test is (typeof COMPARISONS)[number] =>
  COMPARISONS.some((one) => one === test);

function nameTestKind(kind: Test['kind']): TestName | undefined {
  if (kind === 'present' || kind === 'missing') return kind === 'present' ? 'holds' : 'fails';
  return TEST_NAMES.find((name) => name === kind);
}

export const listTests = (type: ColumnType): TestName[] =>
  SUITABLE_TESTS[type].flatMap((kind) => nameTestKind(kind) ?? []);

/** What a form shows beside the box for a value. */
export function describeValues(column: ValueSchema) {
  const { type, values = [], range, idPrefix = '' } = column;
  const show = (value: string | number) => formatValue(column, toConstant(value));
  const choices = values.length > CHOICES_SHOWN ? [] : values.map(idPrefix ? show : String);
  return {
    type,
    choices: type === 'ordered' ? choices : choices.sort(),
    range: range ? { least: range.least, most: range.most } : null,
    /** The range as people write it. */
    extremes: range ? [show(range.least), show(range.most)] : null,
  };
}

/** Undefined for a test that no form offers. A comparison with another subject has no values. */
export function toTypedTest(test: Test, column: ValueSchema): TypedTest | undefined {
  const name = nameTestKind(test.kind);
  if (!name) return undefined;
  if (test.kind === 'mentions') return { test: name, values: test.phrases };
  const operands =
    'value' in test
      ? [test.value]
      : 'values' in test
        ? test.values
        : test.kind === 'between'
          ? [test.least, test.most]
          : [];
  const values = operands.flatMap((one) => (isSubject(one) ? [] : formatLimit(column, one)));
  return { test: name, values };
}

/** With `other`, a comparison is with that subject and not with a value. */
export function readTypedTest(
  { test, values }: TypedTest,
  column: ValueSchema,
  other?: Subject,
): Test {
  if (test === 'holds' || test === 'fails')
    return { kind: test === 'holds' ? 'present' : 'missing' };
  if (other && isComparison(test)) return { kind: test, value: other };
  if (values.length === 0) throw refuse(`Give a value to compare ${column.header} with.`);
  if (test === 'mentions') return { kind: test, phrases: [...new Set(values)] };
  if (test === 'one-of' || test === 'none-of')
    return { kind: test, values: [...new Set(values)].map((text) => readLimit(column, text)) };

  const wanted = test === 'between' ? 2 : 1;
  if (values.length !== wanted)
    throw refuse(
      `This test of ${column.header} takes ${wanted === 2 ? 'two values' : 'one value'}.`,
    );
  const [least, most] = values.map((text) => readLimit(column, text)) as [Constant, Constant];
  return test === 'between' ? makeRange(column, least, most) : { kind: test, value: least };
}
