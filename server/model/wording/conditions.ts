/** A condition in plain words, such as "Duration is at most 17". */
import type {
  ColumnSubject,
  Condition,
  FormulaSubject,
  Operand,
  Subject,
  Summary,
  SummarySubject,
} from '../conditions/condition';
import { getOperandType, isSubject, listParts, readExistence } from '../conditions/subjects';
import type { Operation } from '../formulas/operations';
import { findColumn, type Schema } from '../schema/schema';
import type { ValueFormat } from '../values/quantities';
import { withArticle } from './english';
import { sayGrouped } from './goals';
import { findLinkEnds, sayLinkedRows, sayOwner, sayRow, type RuleContext } from './rows';
import type { SentencePart } from './sentence';
import { sayTest } from './tests';
import { bracketed, joined, valueInWords, words } from './values';

const SUMMARY_WORDS: Readonly<Record<Summary, string>> = {
  count: 'number',
  sum: 'total',
  least: 'lowest',
  most: 'highest',
  mean: 'average',
};
const SUMMARIES_OF_DATES: Partial<Record<Summary, string>> = { least: 'earliest', most: 'latest' };

/** The words before, between and after the operands. */
const FORMULA_WORDS: Readonly<Record<Operation, readonly string[]>> = {
  add: ['', ' plus ', ''],
  subtract: ['', ' minus ', ''],
  multiply: ['', ' times ', ''],
  divide: ['', ' divided by ', ''],
  min: ['the smaller of ', ' and ', ''],
  max: ['the larger of ', ' and ', ''],
  negate: ['minus ', ''],
  abs: ['the absolute value of ', ''],
  round: ['', ' rounded'],
  'days-between': ['the number of days from ', ' to ', ''],
  year: ['the year of ', ''],
  month: ['the month of ', ''],
  day: ['the day of the month of ', ''],
  weekday: ['the weekday (1 is Monday) of ', ''],
  hour: ['the hour of ', ''],
  'text-length': ['the length of ', ''],
};

export function sayCondition(condition: Condition, context: RuleContext): SentencePart[] {
  switch (condition.kind) {
    case 'goal':
      return nameRows(sayGrouped(condition.goal, context), context);
    case 'not':
      return [words('it is not true that '), ...sayAll(condition.of, context)];
    case 'at-least': {
      const { count, of } = condition;
      const each = of.map((one) => sayCondition(one, context));
      if (count === of.length) return sayAll(of, context);
      if (count === 1) return bracketed([words('either '), ...joined(each, ' or ')]);
      return [words(`at least ${count} of these hold: `), ...bracketed(joined(each, '; '))];
    }
    case 'test': {
      const existence = readExistence(condition);
      if (existence) return sayExistence(existence.rows, existence.exists, context);
      const { subject, test } = condition;
      const format = getSubjectFormat(subject, context.schema);
      const tested = sayTest(test, format, { saySubject: (other) => saySubject(other, context) });
      return [...saySubject(subject, context), words(' '), ...tested];
    }
  }
}

/** Several conditions stand in brackets, so that the words after them are not taken for theirs. */
function sayAll(conditions: readonly Condition[], context: RuleContext): SentencePart[] {
  const each = conditions.map((one) => sayCondition(one, context));
  return each.length === 1 ? each[0]! : bracketed(joined(each, ' and '));
}

/** In the words of a goal, puts "the claim" for the variable that stands for the claim. */
export function nameRows(parts: readonly SentencePart[], context: RuleContext): SentencePart[] {
  return parts.map((part) => (part.kind === 'variable' ? sayRow(context, part.text) : part));
}

export function sayExistence(rows: SummarySubject, exists: boolean, context: RuleContext) {
  const [noun, ...rest] = sayLinkedRows(context, rows.row, rows.links, false);
  const lead = `there is ${exists ? withArticle(noun!.text) : `no ${noun!.text}`}`;
  return [words(lead), ...rest, ...sayFilter(rows, context)];
}

export function saySubject(subject: Subject, context: RuleContext): SentencePart[] {
  switch (subject.kind) {
    case 'column':
      return sayColumn(subject, context);
    case 'summary':
      return saySummary(subject, context);
    case 'formula':
      return sayFormula(subject, context);
    case 'choice':
      return bracketed([
        ...sayOperand(subject.then, context),
        words(' if '),
        ...sayAll(subject.when, context),
        words(', otherwise '),
        ...sayOperand(subject.otherwise, context),
      ]);
  }
}

const sayHeader = (schema: Schema, column: string): SentencePart => ({
  kind: 'variable',
  text: findColumn(schema, column)?.column.header ?? column,
});

function sayColumn({ row, links, column }: ColumnSubject, context: RuleContext): SentencePart[] {
  const owner = sayOwner(context, row, links);
  const header = sayHeader(context.schema, column);
  return owner.length === 0 ? [header] : [...owner, words("'s "), header];
}

function saySummary(subject: SummarySubject, context: RuleContext): SentencePart[] {
  const { row, links, summary, column } = subject;
  const isDate = getOperandType(subject, context.schema) === 'date';
  const name = (isDate && SUMMARIES_OF_DATES[summary]) || SUMMARY_WORDS[summary];
  return [
    words(`the ${name} `),
    ...(column === undefined ? [] : [sayHeader(context.schema, column), words(' ')]),
    words('of '),
    ...sayLinkedRows(context, row, links, true),
    ...sayFilter(subject, context),
  ];
}

function sayFilter({ links, each, filter }: SummarySubject, context: RuleContext): SentencePart[] {
  if (filter.length === 0) return [];
  const { far } = findLinkEnds(context.schema, links.at(-1)!);
  // Two rows of one table cannot both be "the employee", so the inner one keeps its name.
  const isNew = far && ![...context.tables.values()].includes(far);
  const tables = isNew ? new Map(context.tables).set(each, far) : context.tables;
  return [words(' where '), ...sayAll(filter, { ...context, tables, ownRow: each })];
}

function sayFormula({ operation, operands }: FormulaSubject, context: RuleContext) {
  const phrases = operands.map((operand, at) => {
    const phrase = sayOperand(operand, context);
    if (operand.kind === 'formula')
      return at === 0 && chains(operand.operation, operation) ? phrase : bracketed(phrase);
    return operand.kind === 'summary' && operand.filter.length > 0 ? bracketed(phrase) : phrase;
  });
  return FORMULA_WORDS[operation].flatMap((text, at) => [words(text), ...(phrases[at] ?? [])]);
}

/** "A plus B minus C" needs no brackets. */
const chains = (...operations: Operation[]) =>
  operations.every((operation) => operation === 'add' || operation === 'subtract');

function sayOperand(operand: Operand, context: RuleContext): SentencePart[] {
  return isSubject(operand) ? saySubject(operand, context) : valueInWords(operand);
}

/** How a subject's values are shown and read. A total of euros is in euros, and a count has no unit. */
export function getSubjectFormat(subject: Subject, schema: Schema): ValueFormat {
  const type = getOperandType(subject, schema);
  const [source] = listParts([subject]).flatMap((part) =>
    'column' in part && part.column ? (findColumn(schema, part.column)?.column ?? []) : [],
  );
  if (subject.kind === 'column') return source ?? { type };
  if (source?.type !== type || (subject.kind === 'summary' && subject.summary === 'count'))
    return { type };
  const { unit, hasTimes, decimalMark, dateOrder } = source;
  return { type, hasTimes, decimalMark, dateOrder, ...(subject.kind === 'summary' && { unit }) };
}
