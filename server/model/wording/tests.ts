/** The part of a condition that follows its subject, as in "is at most 17". */
import type { Constant } from '@/server/logic/term';
import type { Operand, Subject, Test } from '../conditions/condition';
import { isSubject } from '../conditions/subjects';
import { formatValue } from '../values/format-value';
import type { ValueFormat } from '../values/quantities';
import { splitWords } from './english';
import type { SentencePart } from './sentence';
import { nameFailedTest, nameTest } from './test-names';
import { enumerated, firstFew, joined, sayConstant, words } from './values';

const VALUES_SHOWN = 100;

interface TestOptions {
  /** If false, the words are those for a value that fails the test. */
  readonly holds?: boolean;
  /** Needed only where the test compares with another subject. */
  readonly saySubject?: (subject: Subject) => SentencePart[];
}

export function sayTest(
  test: Test,
  format: ValueFormat,
  { holds = true, saySubject }: TestOptions = {},
): SentencePart[] {
  const type = 'value' in test && isInstant(format, test.value) ? 'time' : format.type;
  const verb = (holds ? nameTest : nameFailedTest)(test.kind, type);
  const sayOperand = (operand: Operand) =>
    isSubject(operand) ? saySubject!(operand) : sayLimit(format, operand);
  const object = sayObject(test, sayOperand);
  return object.length === 0 ? [words(verb)] : [words(`${verb} `), ...object];
}

function sayObject(test: Test, say: (operand: Operand) => SentencePart[]): SentencePart[] {
  if ('value' in test) return say(test.value);
  if ('values' in test) {
    const values = joined(firstFew(test.values, say, VALUES_SHOWN), ', ');
    return values.length > 0 ? values : [words('no values')];
  }
  if ('phrases' in test) return enumerated(firstFew(test.phrases, sayPhrase, VALUES_SHOWN), 'or');
  if ('predicate' in test)
    return [{ kind: 'constant', text: splitWords(test.predicate).join(' ') }];
  return test.kind === 'between' ? [...say(test.least), words(' and '), ...say(test.most)] : [];
}

function sayPhrase(phrase: string): SentencePart[] {
  const text = phrase.replace(/^\^/, '').replace(/\*$/, '…');
  return [{ kind: 'constant', text }, words(phrase.startsWith('^') ? ' at the start' : '')];
}

/**
 * In a test of dates, a float is one instant and an integer is a whole day. Where no date has a
 * time, the midnight that starts a day is that day.
 */
function isInstant({ type, hasTimes }: ValueFormat, operand: Operand): boolean {
  return (
    type === 'date' && operand.kind === 'float' && (!!hasTimes || !Number.isInteger(operand.value))
  );
}

/** A test's value as it is shown and typed. A midnight has its time, to tell it from its day. */
export function formatLimit(format: ValueFormat, limit: Constant): string {
  const text = formatValue(format, limit);
  return isInstant(format, limit) && /^\d{4}-\d\d-\d\d$/.test(text) ? `${text} 00:00:00` : text;
}

function sayLimit(format: ValueFormat, limit: Constant): SentencePart[] {
  return isInstant(format, limit)
    ? [{ kind: 'constant', text: formatLimit(format, limit) }]
    : sayConstant(format, limit);
}
