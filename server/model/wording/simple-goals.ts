/** The words for one call of a predicate, with no other goal inside it. */
import { ARITHMETIC_GOALS } from '@/server/logic/builtins/arithmetic-goals';
import type { TemplatePart } from '@/server/logic/syntax/template';
import { getArguments, getPredicate, type Callable, type Term } from '@/server/logic/term';
import { isConstant } from '@/server/logic/terms';
import { isNumber, readComparison } from '../conditions/goals';
import { findDays } from '../conditions/plain-tests';
import { findArgumentColumn } from '../schema/schema';
import type { ValueFormat } from '../values/quantities';
import { splitWords } from './english';
import { findArgumentFormat, findValueFormat, type GoalContext } from './goal-context';
import type { SentencePart } from './sentence';
import { nameFailedTest, nameTest } from './test-names';
import { sayTest } from './tests';
import { arithmeticInWords, sayConstant, valueInWords, words } from './values';
import { isTerse } from './variable-names';

/** Puts the goal's arguments into its template. A blank reads as "some school" or "any school". */
export function fillTemplate(
  goal: Callable,
  context: GoalContext,
  quantifier: 'some' | 'any',
  parts = context.templates.parts(getPredicate(goal)),
): SentencePart[] {
  const { templates, schema, blanks } = context;
  const predicate = getPredicate(goal);
  return parts.flatMap((part, index) => {
    if (typeof part === 'string') return words(part);
    const argument = getArguments(goal)[part]!;
    if (argument.kind === 'variable' && blanks.has(argument.name)) {
      const name = templates.stated(predicate)?.variables[part];
      return words(blankInWords(quantifier, name, parts[index - 1], parts[index + 1]));
    }
    const format = findArgumentFormat(schema, { predicate, position: part });
    if (format && isConstant(argument)) return sayConstant(format, argument);
    return ARITHMETIC_GOALS.has(predicate) ? arithmeticInWords(argument) : valueInWords(argument);
  });
}

/** A comparison with a column's value or with a date reads as a test of that column does. */
export function sayComparison(
  goal: Callable,
  context: GoalContext,
  holds: boolean,
): SentencePart[] | undefined {
  const read = readComparison(goal);
  if (!read?.isArithmetic) return undefined;
  const { comparison, left, right } = read;
  const known = findValueFormat(context, left) ?? findValueFormat(context, right);
  if (!known) return undefined;
  const format = { ...known, hasTimes: known.hasTimes || left.kind === 'float' };
  if (!isNumber(right)) {
    const verb = (holds ? nameTest : nameFailedTest)(comparison, format.type);
    return [...sayOperand(format, left), words(` ${verb} `), ...sayOperand(format, right)];
  }
  const test = { kind: comparison, value: right };
  const limit = sayTest(format.type === 'date' ? findDays(test) : test, format, { holds });
  return [...sayOperand(format, left), words(' '), ...limit];
}

const sayOperand = (format: ValueFormat, term: Term) =>
  isConstant(term) ? sayConstant(format, term) : arithmeticInWords(term);

/** To deny that a row has any value in a column is to say that the value is missing. */
export function sayColumnMissing(goal: Callable, context: GoalContext): SentencePart[] | undefined {
  const predicate = getPredicate(goal);
  const [row, value] = getArguments(goal);
  if (!row || value?.kind !== 'variable' || !context.lone.has(value.name)) return undefined;
  const lead = context.templates.leadToValue(predicate);
  if (lead?.position === 1 && getArguments(goal).length === 2)
    return [...fillTemplate(goal, context, 'any', lead.parts), words(' is missing')];
  const found = findArgumentColumn(context.schema, { predicate, position: 1 });
  if (!found || found.table.inferred) return undefined;
  return [words(`the ${found.column.header} of `), ...valueInWords(row), words(' is missing')];
}

/** "some school", without repeating a word that the template has beside it. */
function blankInWords(
  quantifier: string,
  name: string | undefined,
  before?: TemplatePart,
  after?: TemplatePart,
): string {
  const noun = name && !isTerse(name) ? splitWords(name).join(' ') : undefined;
  if (!noun || `${before}`.trimEnd().endsWith(noun)) return `${quantifier}thing`;
  return `${after}`.trimStart().startsWith(noun)
    ? `${quantifier} number of`
    : `${quantifier} ${noun}`;
}
