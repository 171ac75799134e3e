/** The kinds of formula that can be picked from lists. Each asks a few things and writes the text. */
import { writeText } from '@/server/model/formulas/syntax';
import { isQuantity } from '@/server/model/schema/schema';
import type { Ingredients, PickableColumn } from './types';

type Option = readonly [value: string, label: string];

/** A list to pick from, or without options, a box to type in. */
interface Question {
  readonly label: string;
  readonly options?: readonly Option[];
  readonly answer: string;
}

/** Asks a question, and gives its answer so far. A list's answer starts as the option at `first`. */
type Ask = (label: string, options?: readonly Option[], first?: number) => string;

interface Recipe {
  readonly title: string;
  readonly isPossible: (ingredients: Ingredients) => boolean;
  readonly write: (ask: Ask, ingredients: Ingredients) => string;
}

const isNumber = ({ type }: PickableColumn) => isQuantity(type) && type !== 'date';
const isDate = ({ type }: PickableColumn) => type === 'date';
const isText = ({ type }: PickableColumn) => type === 'text';

const offer = (columns: readonly PickableColumn[]): Option[] =>
  columns.map(({ text, label }) => [text, label]);

const A_NUMBER = '(a number)';

/** Anything but a plain number is a text. Beside a number or a date, the server reads it as one. */
const writeValue = (typed: string) =>
  /^-?\d+(\.\d+)?%?$/.test(typed.trim()) ? typed.trim() : writeText(typed);

// prettier-ignore
const BY_SIZE: Option[] = [['>', 'is more than'], ['>=', 'is at least'], ['<', 'is less than'], ['<=', 'is at most']];
// prettier-ignore
const BY_DATE: Option[] = [['>', 'is after'], ['>=', 'is on or after'], ['<', 'is before'], ['<=', 'is on or before']];
// prettier-ignore
const BY_NAME: Option[] = [['=', 'is'], ['<>', 'is not']];

function listTests({ type }: PickableColumn): Option[] {
  if (type === 'text') return [['MENTIONS', 'mentions']];
  if (type === 'set') return [['INCLUDES', 'includes']];
  if (type === 'date') return [...BY_DATE, ...BY_NAME];
  return isQuantity(type) || type === 'ordered' ? [...BY_SIZE, ...BY_NAME] : BY_NAME;
}

function askTest(ask: Ask, column: PickableColumn): string {
  const test = ask('Test', [...listTests(column), ['ISBLANK', 'is missing']]);
  if (test === 'ISBLANK') return `ISBLANK(${column.text})`;
  const known = column.type === 'text' ? [] : column.values.map((one): Option => [one, one]);
  const typed = ask('Value', known.length > 0 ? known : undefined);
  const value = isNumber(column) ? writeValue(typed) : writeText(typed);
  return /^[A-Z]/.test(test)
    ? `${test}(${column.text}, ${value})`
    : `${column.text} ${test} ${value}`;
}

const findPicked = <Item extends { text: string }>(items: readonly Item[], text: string) =>
  items.find((one) => one.text === text);

export const RECIPES: readonly Recipe[] = [
  {
    title: 'Arithmetic',
    isPossible: ({ columns }) => columns.some(isNumber),
    write(ask, { columns }) {
      const numbers = offer(columns.filter(isNumber));
      const first = ask('First', numbers);
      // prettier-ignore
      const sign = ask('Operation', [['/', 'divided by'], ['*', 'times'], ['+', 'plus'], ['-', 'minus']]);
      const second = ask('Second', [...numbers, [A_NUMBER, 'a number…']], 1);
      return `${first} ${sign} ${second === A_NUMBER ? ask('Number') : second}`;
    },
  },
  {
    title: 'Days between two dates',
    isPossible: ({ columns }) => columns.filter(isDate).length > 1,
    write(ask, { columns }) {
      const dates = offer(columns.filter(isDate));
      const start = ask('From', dates);
      return `DAYS(${ask('To', dates, 1)}, ${start})`;
    },
  },
  {
    title: 'Part of a date',
    isPossible: ({ columns }) => columns.some(isDate),
    write(ask, { columns }) {
      // prettier-ignore
      const part = ask('Part', [['WEEKDAY', 'Weekday'], ['DAY', 'Day of the month'], ['MONTH', 'Month'], ['YEAR', 'Year'], ['HOUR', 'Hour']]);
      return `${part}(${ask('Date', offer(columns.filter(isDate)))})`;
    },
  },
  {
    title: 'If, then, otherwise',
    isPossible: ({ columns }) => columns.length > 0,
    write(ask, { columns }) {
      const test = askTest(ask, findPicked(columns, ask('If', offer(columns)))!);
      return `IF(${test}, ${writeValue(ask('Then'))}, ${writeValue(ask('Otherwise'))})`;
    },
  },
  {
    title: 'Length of a text',
    isPossible: ({ columns }) => columns.some(isText),
    write: (ask, { columns }) => `LEN(${ask('Text', offer(columns.filter(isText)))})`,
  },
  {
    title: 'Count or summarise linked rows',
    isPossible: ({ linkedRows }) => linkedRows.length > 0,
    write(ask, { linkedRows }) {
      const tables = linkedRows.map(({ text, label }): Option => [text, label]);
      const { text, columns } = findPicked(linkedRows, ask('Rows', tables))!;
      const numbers = columns.filter(isNumber);
      const quantities = columns.filter(({ type }) => isQuantity(type));
      // prettier-ignore
      const summary = ask('Summary', [
        ['COUNT', 'Count'],
        ...(numbers.length > 0 ? ([['SUM', 'Sum'], ['AVERAGE', 'Mean']] as const) : []),
        ...(quantities.length > 0 ? ([['MIN', 'Least'], ['MAX', 'Most']] as const) : []),
      ]);
      const summarised = summary === 'MIN' || summary === 'MAX' ? quantities : numbers;
      const rows = summary === 'COUNT' ? text : `${text}.${ask('Of', offer(summarised))}`;
      const filter = findPicked(
        columns,
        ask('Only where', [['', '(every row)'], ...offer(columns)]),
      );
      return `${summary}(${rows}${filter ? `, ${askTest(ask, filter)}` : ''})`;
    },
  },
];

/** Runs a recipe on the answers so far. An answer that a list no longer offers is forgotten. */
export function followRecipe(
  recipe: Recipe,
  ingredients: Ingredients,
  answers: Readonly<Record<string, string>>,
) {
  const questions: Question[] = [];
  const formula = recipe.write((label, options, first = 0) => {
    const given = answers[label];
    const picked = options?.find(([value]) => value === given) ?? options?.[first];
    const answer = picked?.[0] ?? given ?? '';
    questions.push({ label, options, answer });
    return answer;
  }, ingredients);
  const isComplete = questions.every(({ options, answer }) => options ?? answer.trim() !== '');
  return { questions, formula: isComplete ? formula : '' };
}
