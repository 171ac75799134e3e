/** Finds which columns of a table of answers name the cases, name the annotators and hold the answers. */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { spellingKey } from '@/server/model/values/spellings';
import { splitHeader } from './names';
import { columnNamed } from './read';
import { presentTexts } from './spellings';
import type { Column, Table } from './table';

/** A user's corrections, as names of columns. Whatever is left out is detected. */
export const answerOptions = z.object({
  id: z.string().optional(),
  /** For a table with one column for each annotator: those columns. */
  annotators: z.array(z.string()).optional(),
  /** For a table with one row for each answer: the column that says who answered. */
  annotatorColumn: z.string().optional(),
  /** For a table with one row for each answer: the column that holds the answer. */
  answerColumn: z.string().optional(),
});
export type AnswerOptions = z.infer<typeof answerOptions>;

export type AnswerColumns = { readonly id: Column } & (
  | { readonly layout: 'column-per-annotator'; readonly annotators: readonly Column[] }
  | { readonly layout: 'row-per-answer'; readonly annotator: Column; readonly answer: Column }
);

const ANNOTATOR_WORDS =
  /^(annotator|annotateur|anotador|rater|coder|worker|judge|reviewer|labell?er|grader|assessor|observer|user|username|who|bewerter|kodierer)$/;
const ANSWER_WORDS =
  /^(label|answer|rating|class|choice|code|score|value|response|judge?ment|verdict|decision|category|annotation|antwort|bewertung|réponse|etiqueta)$/;
/** A column holds answers if at least this share of its cells has a value that another column has. */
const SHARE_IN_COMMON = 0.25;

const isNamed = ({ name }: Column, words: RegExp) =>
  !/\d/.test(name) && splitHeader(name).some((word) => words.test(word));

function repeats(column: Column): boolean {
  const texts = presentTexts(column);
  return column.counts.some((count, at) => count > 1 && texts[at] !== null);
}

/** Whether nearly every row has a pair of cells of its own, as a case and an annotator do. */
function tellRowsApart(one: Column, other: Column): boolean {
  const width = other.spellings.length;
  const pairs = new Set(Array.from(one.cells, (cell, row) => cell * width + other.cells[row]!));
  return pairs.size >= one.cells.length * 0.9;
}

function shareValues(one: Column, other: Column): boolean {
  const values = new Set(presentTexts(one));
  return presentTexts(other).some((text) => text !== null && values.has(text));
}

function findRowPerAnswer(table: Table, options: AnswerOptions): AnswerColumns | undefined {
  const { columns } = table;
  const [givenId, givenAnnotator, givenAnswer] = [
    options.id,
    options.annotatorColumn,
    options.answerColumn,
  ].map((name) => (name === undefined ? undefined : columnNamed(table, name)));
  const free = columns.filter((one) => ![givenId, givenAnnotator, givenAnswer].includes(one));
  const named = free.find((column) => isNamed(column, ANNOTATOR_WORDS));
  // Without a telling header, most cases must have several rows, or a repeated id is only a slip.
  const looksLong =
    columns.length === 3 &&
    columns[0]!.spellings.length <= table.rowCount * 0.6 &&
    !shareValues(columns[1]!, columns[2]!);
  const annotator = givenAnnotator ?? named ?? (looksLong || givenAnswer ? columns[1] : undefined);
  if (!annotator) return undefined;
  const rest = free.filter((column) => column !== annotator);
  const namedAnswer = rest.findLast((one) => isNamed(one, ANSWER_WORDS) && one.type !== 'id');
  const answer = givenAnswer ?? namedAnswer ?? rest.at(-1);
  const others = rest.filter((column) => column !== answer);
  const fitting = others.filter((one) => repeats(one) && tellRowsApart(one, annotator));
  const id = givenId ?? fitting.find(({ type }) => type === 'id') ?? fitting[0] ?? others[0];
  if (!id || !answer) return undefined;
  const isMeant = givenAnnotator ?? givenAnswer ?? (named && namedAnswer);
  const isEvident = repeats(givenId ?? columns[0]!) && tellRowsApart(id, annotator);
  return isMeant || isEvident ? { layout: 'row-per-answer', id, annotator, answer } : undefined;
}

/** Annotators choose among the same values. A column of texts, dates or amounts has its own. */
function keepAnswerColumns(columns: readonly Column[]): readonly Column[] {
  const profiles = columns.map((column) => {
    const keys = presentTexts(column).map((text) => text && spellingKey(text));
    const numbers = column.meanings.filter((meaning) => typeof meaning === 'number');
    return { column, keys, known: new Set(keys), numbers: Float64Array.from(numbers).sort() };
  });
  const kept = profiles.filter(({ column, keys, numbers }) => {
    const others = profiles.filter((other) => other.column !== column);
    // Measurements seldom match exactly, so it is enough that they lie in another column's range.
    const middle = numbers[numbers.length >> 1] ?? NaN;
    if (others.some((other) => other.numbers[0]! <= middle && middle <= other.numbers.at(-1)!))
      return true;
    let [filled, shared] = [0, 0];
    keys.forEach((key, at) => {
      if (key === null) return;
      filled += column.counts[at]!;
      if (others.some(({ known }) => known.has(key))) shared += column.counts[at]!;
    });
    // An annotator who always gives one answer may differ from all the others.
    const isOneAnswer = new Set(keys.filter((key) => key !== null)).size < 2;
    return isOneAnswer || shared >= filled * SHARE_IN_COMMON;
  });
  const varied = kept.filter(({ keys }) => new Set(keys.filter(Boolean)).size > 1);
  if (varied.length >= 2) return kept.map(({ column }) => column);
  return columns.filter(({ type }) => type !== 'text');
}

export function findAnswerColumns(table: Table, options: AnswerOptions = {}): AnswerColumns {
  const long = options.annotators ? undefined : findRowPerAnswer(table, options);
  if (long) return long;
  const named = options.annotators?.map((name) => columnNamed(table, name));
  const free = table.columns.filter((column) => !named?.includes(column));
  const id = options.id === undefined ? free[0] : columnNamed(table, options.id);
  const annotators = named ?? keepAnswerColumns(free.filter((column) => column !== id));
  if (id && annotators.length >= (named ? 1 : 2))
    return { layout: 'column-per-annotator', id, annotators };
  throw new PrecedentError(
    'bad-input',
    `${table.file} needs an id column, and then a column for each of two annotators or more. Or give it one row for each answer, with the headers id, annotator and answer.`,
  );
}
