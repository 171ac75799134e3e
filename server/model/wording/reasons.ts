/** A condition with one case's values, as in "Amount is 620, which is more than 500". */
import type { Constant } from '@/server/logic/term';
import type { Condition, Subject, TestCondition } from '../conditions/condition';
import { isSubject, readExistence } from '../conditions/subjects';
import type { ValueFormat } from '../values/quantities';
import { formatValue } from '../values/format-value';
import { getSubjectFormat, nameRows, sayCondition, sayExistence, saySubject } from './conditions';
import { quoteMentions } from './excerpt';
import { deny } from './goals';
import { roundForReason } from './rounding';
import type { RuleContext } from './rows';
import { plainSentence, type SentencePart } from './sentence';
import { sayTest } from './tests';
import { bracketed, firstFew, joined, sayConstant, words } from './values';

/** What is true of the case that a reason is about. */
export interface CaseEvidence {
  holds(condition: Condition): boolean;
  /** There are none where the value is missing, and several only for a set. */
  findValues(subject: Subject): readonly Constant[];
}

/** Says what is true of the case, whether the condition holds or fails. */
export function sayReason(
  condition: Condition,
  context: RuleContext,
  evidence: CaseEvidence,
): SentencePart[] {
  const sayEach = (conditions: readonly Condition[]) =>
    conditions.map((one) => sayReason(one, context, evidence));
  const holds = evidence.holds(condition);
  switch (condition.kind) {
    case 'test':
      return sayTested(condition, holds, context, evidence);
    case 'goal':
      return holds
        ? sayCondition(condition, context)
        : nameRows(deny(condition.goal, context), context);
    case 'not': {
      const deciding = holds ? condition.of.filter((one) => !evidence.holds(one)) : condition.of;
      return deciding.length > 0
        ? joined(sayEach(deciding), '; ')
        : sayCondition(condition, context);
    }
    case 'at-least': {
      const { count, of } = condition;
      const met = of.filter((one) => evidence.holds(one));
      const deciding = joined(sayEach(holds ? met : of.filter((one) => !met.includes(one))), '; ');
      if (count === 1 || count === of.length) return deciding;
      const tally = `${met.length} of ${of.length} conditions ${met.length === 1 ? 'holds' : 'hold'}`;
      return [words(`${tally}, and ${count} are needed: `), ...deciding];
    }
  }
}

/** The words of a test that are the same for every case. They are made once, since a batch needs them often. */
interface FixedWords {
  readonly named: readonly SentencePart[];
  readonly format: ValueFormat;
  /** The subject that the test compares with, if it is not a constant. */
  readonly other?: Subject;
  /** The test as it reads where it fails and where it holds. Empty if there is an `other`. */
  readonly tested: readonly { readonly parts: SentencePart[]; readonly text: string }[];
}

const fixedWords = new WeakMap<RuleContext, WeakMap<TestCondition, FixedWords>>();

function getFixedWords(condition: TestCondition, context: RuleContext): FixedWords {
  let known = fixedWords.get(context);
  if (!known) fixedWords.set(context, (known = new WeakMap()));
  let fixed = known.get(condition);
  if (!fixed) {
    const { subject, test } = condition;
    const format = getSubjectFormat(subject, context.schema);
    const other = 'value' in test && isSubject(test.value) ? test.value : undefined;
    const tested = (other ? [] : [false, true])
      .map((holds) => sayTest(test, format, { holds }))
      .map((parts) => ({ parts, text: plainSentence(parts) }));
    known.set(condition, (fixed = { named: saySubject(subject, context), format, other, tested }));
  }
  return fixed;
}

const IS = words(' is ');
const WHICH = words(', which ');

function sayValues(format: ValueFormat, values: readonly Constant[]): SentencePart[] {
  if (values.length === 1) return sayConstant(format, values[0]!);
  return joined(
    firstFew(values, (value) => sayConstant(format, value)),
    ', ',
  );
}

function sayTested(
  condition: TestCondition,
  holds: boolean,
  context: RuleContext,
  evidence: CaseEvidence,
): SentencePart[] {
  const existence = readExistence(condition);
  if (existence) return sayExistence(existence.rows, existence.exists === holds, context);
  const { subject, test } = condition;
  const { named, format, other, tested: fixed } = getFixedWords(condition, context);
  let values = evidence.findValues(subject);
  if (values.length === 0) return [...named, words(' is missing')];
  let otherValues = other && evidence.findValues(other);
  if (otherValues?.length === 0) return [...saySubject(other!, context), words(' is missing')];
  if (format.type === 'number') [values, otherValues] = roundForReason(test, values, otherValues);

  const known = fixed[Number(holds)];
  const tested =
    known?.parts ??
    sayTest(test, format, {
      holds,
      saySubject: (one) => [
        ...saySubject(one, context),
        words(' '),
        ...bracketed(sayValues(getSubjectFormat(one, context.schema), otherValues!)),
      ],
    });
  // A text may be long, so only the part around what was found is quoted.
  if (test.kind === 'mentions') {
    const [text] = holds ? evidence.findValues(subject) : [];
    const excerpt = text && quoteMentions(formatValue({ type: 'text' }, text), test.phrases);
    return [...named, words(' '), ...tested, ...(excerpt ? [words(`, in “${excerpt}”`)] : [])];
  }
  const shown = sayValues(format, values);
  const stated = [...named, IS, ...shown];
  if (test.kind === 'present' || known?.text === `is ${plainSentence(shown)}`) return stated;
  stated.push(WHICH, ...(test.kind === 'missing' ? [words('is not missing')] : tested));
  return stated;
}
