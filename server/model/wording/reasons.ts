/** A condition with one case's values, as in "Amount is 620, which is more than 500". */
import type { Constant } from '@/server/logic/term';
import type { Condition, Subject, TestCondition } from '../conditions/condition';
import { isSubject, readExistence } from '../conditions/subjects';
import { getSubjectFormat, nameRows, sayCondition, sayExistence, saySubject } from './conditions';
import { deny } from './goals';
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

function sayTested(
  condition: TestCondition,
  holds: boolean,
  context: RuleContext,
  evidence: CaseEvidence,
): SentencePart[] {
  const existence = readExistence(condition);
  if (existence) return sayExistence(existence.rows, existence.exists === holds, context);
  const { subject, test } = condition;
  const other = 'value' in test && isSubject(test.value) ? [test.value] : [];
  const missing = [subject, ...other].find((one) => evidence.findValues(one).length === 0);
  if (missing) return [...saySubject(missing, context), words(' is missing')];

  const sayValues = (one: Subject) => {
    const format = getSubjectFormat(one, context.schema);
    return joined(
      firstFew(evidence.findValues(one), (value) => sayConstant(format, value)),
      ', ',
    );
  };
  const named = saySubject(subject, context);
  const tested = sayTest(test, getSubjectFormat(subject, context.schema), {
    holds,
    saySubject: (one) => [...saySubject(one, context), words(' '), ...bracketed(sayValues(one))],
  });
  // A text may be long, and the phrase is what matters about it.
  if (test.kind === 'mentions') return [...named, words(' '), ...tested];
  const stated = [words('is '), ...sayValues(subject)];
  const saysAll = test.kind === 'present' || plainSentence(stated) === plainSentence(tested);
  const verdict = test.kind === 'missing' ? [words('is not missing')] : tested;
  return [...named, words(' '), ...stated, ...(saysAll ? [] : [words(', which '), ...verdict])];
}
