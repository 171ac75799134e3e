/** What the pencil beside a condition does: it changes the condition's test or one of its values. */
import type { Knowledge } from '@/server/logic/knowledge';
import { readNumber } from '@/server/logic/syntax/numbers';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import {
  atom,
  getArguments,
  getPredicate,
  string,
  type Clause,
  type Constant,
  type Term,
} from '@/server/logic/term';
import { isAtom, isConstant, mapLeaves } from '@/server/logic/terms';
import type { Condition, Test, TestCondition } from '@/server/model/conditions/condition';
import { isNumber, listCalls } from '@/server/model/conditions/goals';
import { readLimit } from '@/server/model/conditions/read-limit';
import { replaceCondition } from '@/server/model/conditions/replace-condition';
import { isSubject, listParts } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { readValueTest, writeValueTest } from '@/server/model/conditions/value-tests';
import { isStoredDate } from '@/server/model/values/dates';
import type { ValueSchema } from '@/server/model/schema/schema';
import { describeArgument } from '@/server/model/schema/get-schema';
import { findKnownValue } from '@/server/model/values/known-values';
import { tidy } from '@/server/model/values/spellings';
import { formatValue } from '@/server/model/values/format-value';
import { getSubjectFormat } from '@/server/model/wording/conditions';
import type { Phrasebook, RuleWording } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { keepReferral } from '@/server/runtime/refer';
import { defineTask } from '@/server/workspace/core/task';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { isComparison, listTests, readTypedTest, refuse } from './typed-test';
import { toTypedTest, type TestName, type TypedTest } from './typed-test';

/** A test that can be replaced by another. */
interface EditableTest {
  readonly typed: TypedTest;
  readonly tests: readonly TestName[];
  readonly column: ValueSchema;
  /** The words for the subject that it compares with, where it has no value. */
  readonly peer?: string;
  change(typed: TypedTest): Clause;
}

interface EditableValue {
  readonly text: string;
  change(text: string): Clause;
}

export class ConditionEditor {
  readonly wording: RuleWording;

  constructor(
    private readonly phrasebook: Phrasebook,
    private readonly clause: Clause,
    /** With it, a value that is typed into a plain goal takes the spelling that the facts have. */
    private readonly knowledge?: Knowledge,
  ) {
    this.wording = phrasebook.wordRule(clause);
  }

  /** The test of a line that is one test. A line such as "at least 2 of these" has only values. */
  findTest(line: number): EditableTest | undefined {
    const conditions = this.wording.lines[line]?.conditions ?? [];
    const [first] = conditions;
    return first?.kind === 'test' ? this.openTest(first) : this.openComparison(conditions);
  }

  /** Every value in a line, the values of its own test first. */
  listValues(line: number): EditableValue[] {
    const conditions = this.wording.lines[line]?.conditions ?? [];
    const comparison = this.openComparison(conditions);
    if (comparison) return listTestValues(comparison);
    return listParts(conditions).flatMap((part) => {
      if (part.kind === 'goal') return this.listConstants(part);
      return part.kind === 'test' ? listTestValues(this.openTest(part)) : [];
    });
  }

  changeTest(line: number, typed: TypedTest): Clause {
    const editable = this.findTest(line);
    if (!editable) throw refuse('The rule has no such test.');
    if (!editable.tests.includes(typed.test))
      throw refuse(`That test does not suit ${editable.column.header}.`);
    return editable.change(typed);
  }

  changeValue(line: number, at: number, text: string): Clause {
    const value = this.listValues(line)[at];
    if (!value) throw refuse('The rule has no such value.');
    return value.change(text);
  }

  private replace(old: Condition, replacement: readonly Condition[]): Clause {
    const all = this.wording.lines.flatMap(({ conditions }) => conditions);
    const conditions = replaceCondition(all, old, replacement);
    const edited = toClause({ head: this.clause.head, conditions }, this.phrasebook.schema);
    return keepReferral(this.clause, edited);
  }

  private openTest(condition: TestCondition): EditableTest | undefined {
    const { subject, test } = condition;
    const header = plainSentence(this.wording.subject(subject));
    const column = { ...getSubjectFormat(subject, this.phrasebook.schema), header };
    const typed = toTypedTest(test, column);
    if (!typed) return undefined;
    const other = 'value' in test && isSubject(test.value) ? test.value : undefined;
    const suitable = listTests(column.type).filter((one) => !other || isComparison(one));
    return {
      typed,
      column,
      tests: [...new Set([...suitable, typed.test])],
      peer: other && plainSentence(this.wording.subject(other)),
      change: (next) =>
        this.replace(condition, [{ ...condition, test: readTypedTest(next, column, other) }]),
    };
  }

  /** In plain Prolog, a line's one comparison of a variable with a number can be changed like a test. */
  private openComparison(conditions: readonly Condition[]): EditableTest | undefined {
    const last = conditions.at(-1);
    if (last?.kind !== 'goal') return undefined;
    const read = readValueTest(last.goal, (value) => this.wording.findFormat(value));
    const hasOtherValues = (one: Condition) =>
      one.kind === 'goal' && this.listConstants(one).length > 0;
    if (!read || conditions.slice(0, -1).some(hasOtherValues)) return undefined;
    const column = { ...read.format, header: read.value.name };
    const write = (test: Test) =>
      writeValueTest(read.value, test, column).map((goal) => ({ kind: 'goal', goal }) as const);
    return {
      typed: toTypedTest(read.test, column)!,
      column,
      tests: listTests(column.type).filter((one) => isComparison(one) || one === 'between'),
      change: (next) => this.replace(last, write(readTypedTest(next, column))),
    };
  }

  private findKnownSpelling(goal: Term, old: Constant, text: string): Constant | undefined {
    const { knowledge } = this;
    const call = listCalls([goal]).find((one) => getArguments(one).includes(old));
    if (!knowledge || !call || isNumber(old) || !knowledge.relation(getPredicate(call)))
      return undefined;
    const argument = { predicate: getPredicate(call), position: getArguments(call).indexOf(old) };
    const column = { ...describeArgument(knowledge, argument), header: 'The value' };
    return findKnownValue(column, tidy(text)) < 0 ? undefined : readLimit(column, text);
  }

  private listConstants(condition: Condition & { kind: 'goal' }): EditableValue[] {
    const { goal } = condition;
    const isValue = (leaf: Term): leaf is Constant => isConstant(leaf) && !isAtom(leaf, '[]');
    const constants: Constant[] = [];
    if (goal.kind === 'compound')
      mapLeaves(goal, (leaf) => (isValue(leaf) && constants.push(leaf), leaf));
    return constants.map((old, at) => {
      const format = this.wording.findFormat(old);
      return {
        text: format ? formatValue(format, old) : spell(old),
        change: (text) => {
          const value = format
            ? readLimit({ ...format, header: 'The value' }, text)
            : (this.findKnownSpelling(goal, old, text) ?? readLike(old, text));
          let seen = 0;
          const edited = mapLeaves(goal, (leaf) => (isValue(leaf) && seen++ === at ? value : leaf));
          return this.replace(condition, [{ kind: 'goal', goal: edited }]);
        },
      };
    });
  }
}

export const changeConditionValue = defineTask({
  name: 'change-condition-value',
  async run(view, input: { rule: string; condition: number; constant: number; value: string }) {
    const [phrasebook, knowledge] = await Promise.all([
      loadPhrasebook(view),
      loadBasicKnowledge(view),
    ]);
    const editor = new ConditionEditor(phrasebook, readClause(input.rule), knowledge);
    return writeClause(editor.changeValue(input.condition, input.constant, input.value));
  },
});

function listTestValues(editable: EditableTest | undefined): EditableValue[] {
  const { typed } = editable ?? {};
  return (typed?.values ?? []).map((text, at, values) => ({
    text,
    change: (next) => editable!.change({ ...typed!, values: values.with(at, next) }),
  }));
}

const spell = (term: Term) =>
  term.kind === 'atom' ? term.name : writeTerm(term, { quoted: false });

/** The new value is of the old one's kind, so text that looks like Prolog stays a mere name. */
function readLike(old: Constant, text: string): Constant {
  if (!isNumber(old)) return old.kind === 'atom' ? atom(text) : string(text);
  const type = isStoredDate(Number(old.value)) && text.includes('-') ? 'date' : 'number';
  return readNumber(text) ?? readLimit({ header: 'The value', type }, text);
}
