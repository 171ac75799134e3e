/** Which column of the decision table a condition belongs in, and how its cell reads. */
import type { TestKind } from '@/server/formats/policy/test-text';
import type { Testable, Vocabulary } from '@/server/formats/policy/vocabulary';
import {
  listOperands,
  writeConditions,
  writeLimit,
} from '@/server/formats/policy/write-conditions';
import type { Condition, Subject, TestCondition } from '@/server/model/conditions/condition';
import { isNumber } from '@/server/model/conditions/goals';
import { isSubject } from '@/server/model/conditions/subjects';
import type { RuleLine } from '@/server/model/wording/rule-lines';
import { plainSentence, type Sentence, type SentencePart } from '@/server/model/wording/sentence';
import { sayTest } from '@/server/model/wording/tests';
import { bracketed, joined, words } from '@/server/model/wording/values';
import { OTHER_CONDITIONS } from './other-column';

export interface Cell {
  readonly column: string;
  /** What the cell shows under its heading, as in "> 1000". */
  readonly words: Sentence;
  /** The same as a whole sentence. */
  readonly sentence: string;
  /** What it holds while it is edited. */
  readonly text: string;
  /** Which of the rule's conditions it holds. */
  readonly lines: readonly number[];
  /** Set where it is one test against values, which the pickers and the slider can change. */
  readonly test: { kind: TestKind; values: readonly string[]; numbers: number[] } | null;
}

const SIGNS: Partial<Record<TestKind, string>> = {
  'at-least': '≥ ',
  'at-most': '≤ ',
  above: '> ',
  below: '< ',
};

function listTested(condition: Condition): Subject[] {
  if (condition.kind === 'goal') return [];
  return condition.kind === 'test' ? [condition.subject] : condition.of.flatMap(listTested);
}

export function findColumnName(condition: Condition, vocabulary: Vocabulary): string {
  const [only, ...others] = new Set(listTested(condition).map((one) => vocabulary.include(one)));
  return only && others.length === 0 ? only.format.header : OTHER_CONDITIONS;
}

function sayShortTest({ subject, test }: TestCondition, vocabulary: Vocabulary, holds = true) {
  const { format } = vocabulary.include(subject);
  const saySubject = (other: Subject): SentencePart[] => [
    { kind: 'variable', text: vocabulary.include(other).format.header },
  ];
  const [verb, ...rest] = sayTest(test, format, { holds, saySubject });
  const sign = holds && ['number', 'duration'].includes(format.type) ? SIGNS[test.kind] : undefined;
  return [words(sign ?? verb!.text.replace(/^is (one of )?/, '')), ...rest];
}

function sayShort(condition: Condition, vocabulary: Vocabulary): SentencePart[] {
  if (condition.kind === 'goal') return [];
  if (condition.kind === 'test') return sayShortTest(condition, vocabulary);
  const [first] = condition.of;
  if (condition.kind === 'not' && first?.kind === 'test' && condition.of.length === 1) {
    const isAbsence = first.test.kind === 'mentions' || first.test.kind === 'includes';
    return [...sayShortTest(first, vocabulary, false), words(isAbsence ? '' : ', or missing')];
  }
  const parts = sayEach(condition.of, vocabulary);
  if (condition.kind === 'not') return [words('not '), ...bracketed(joined(parts, ' and '))];
  if (condition.count === 1) return joined(parts, ' or ');
  if (condition.count === parts.length) return joined(parts, ' and ');
  return [words(`at least ${condition.count} of `), ...bracketed(joined(parts, '; '))];
}

const sayEach = (conditions: readonly Condition[], vocabulary: Vocabulary) =>
  conditions.map((one) => {
    const said = sayShort(one, vocabulary);
    return one.kind !== 'test' && conditions.length > 1 ? bracketed(said) : said;
  });

function describeTest(conditions: readonly Condition[], { format }: Testable): Cell['test'] {
  const [only, ...others] = conditions;
  if (only?.kind !== 'test' || others.length > 0) return null;
  const { test } = only;
  if (test.kind === 'mentions') return { kind: test.kind, values: test.phrases, numbers: [] };
  const operands = listOperands(test);
  const limits = operands.flatMap((one) => (isSubject(one) ? [] : one));
  if (limits.length < operands.length) return null;
  return {
    kind: test.kind,
    values: limits.map((limit) => writeLimit(format, limit)),
    numbers: limits.flatMap((limit) => (isNumber(limit) ? Number(limit.value) : [])),
  };
}

/** Each line is one condition, since a rule with plain goals has no cells. */
export function listCells(lines: readonly RuleLine[], vocabulary: Vocabulary): Cell[] {
  const names = lines.map(({ conditions }) => findColumnName(conditions[0]!, vocabulary));
  return [...new Set(names)].map((column) => {
    const own = names.flatMap((name, at) => (name === column ? at : []));
    const conditions = own.flatMap((at) => lines[at]!.conditions);
    const sentences = joined(
      own.map((at) => lines[at]!.sentence),
      ' and ',
    );
    const testable = column === OTHER_CONDITIONS ? undefined : vocabulary.find(column);
    return {
      column,
      words: testable ? joined(sayEach(conditions, vocabulary), ' and ') : sentences,
      sentence: plainSentence(sentences),
      text: writeConditions(conditions, vocabulary, testable !== undefined),
      lines: own,
      test: testable ? describeTest(conditions, testable) : null,
    };
  });
}
