/** Reads annotators' answers from a table with one column for each annotator, or one row for each answer. */
import { formatNumber } from '@/server/counts';
import type { Problem } from '@/server/errors';
import { parseNumber } from '@/server/model/values/numbers';
import { findAnswerColumns, type AnswerColumns, type AnswerOptions } from './answer-columns';
import { keyed } from './joins';
import type { ReadingNote } from './notes';
import { makeRefusal, quoted } from './refusal';
import { mergeSpellings, presentTexts } from './spellings';
import { getCellText, locateCell, type Column, type Table } from './table';

export { answerOptions, type AnswerOptions } from './answer-columns';

export interface TableAnswer {
  readonly annotator: string;
  /** Spelled alike for all annotators. Null where the cell is `?`, which an export writes for "unsure". */
  readonly value: string | null;
  /** The cell that holds it. */
  readonly column: Column;
  readonly row: number;
}

interface AnsweredCase {
  readonly id: string;
  /** The first row of the table that is about this case. */
  readonly row: number;
  /** At most one for each annotator. */
  readonly answers: readonly TableAnswer[];
}

export interface AnswerTable {
  readonly columns: AnswerColumns;
  /** The columns that are neither ids, nor annotators, nor answers. They may describe the cases. */
  readonly otherColumns: readonly Column[];
  readonly annotators: readonly string[];
  readonly cases: readonly AnsweredCase[];
  readonly notes: readonly ReadingNote[];
  readonly warnings: readonly Problem[];
}

export function readAnswers(table: Table, options: AnswerOptions = {}): AnswerTable {
  const columns = findAnswerColumns(table, options);
  const isLong = columns.layout === 'row-per-answer';
  const used = [columns.id, ...(isLong ? [columns.annotator, columns.answer] : columns.annotators)];
  const otherColumns = table.columns.filter((column) => !used.includes(column));
  const notes = otherColumns.map(({ name }): ReadingNote => {
    const why =
      isLong || options.annotators ? '' : ', because its values are not among the answers';
    const message = `${quoted(name)} is not counted as an annotator${why}.`;
    return { kind: 'unused', column: name, message, corrections: [] };
  });
  if (!isLong) return { columns, otherColumns, notes, ...readColumns(table, columns) };

  const [id, annotator, answer] = used.map(({ name }) => quoted(name));
  const message = `Each row is read as one answer: ${id} names the case, ${annotator} the annotator, and ${answer} holds the answer.`;
  if (!options.annotatorColumn) notes.unshift({ kind: 'guessed', message, corrections: [] });
  return { columns, otherColumns, notes, ...readRows(table, columns) };
}

/** Spellings are merged across the annotators: one's `Yes` is another's `yes`, and 1.0 is 1. */
function makeAnswerReader(columns: readonly Column[]) {
  const texts = columns.flatMap((column) =>
    presentTexts(column).map((text) =>
      // Codes such as 1.1 and 1.10 stay apart.
      text !== null && /^-?\d+([.,]0+)?$/.test(text)
        ? String(parseNumber(text, column.decimalMark ?? '.') ?? text)
        : text,
    ),
  );
  const merged = mergeSpellings(
    texts,
    columns.flatMap(({ counts }) => counts),
  );
  const values = new Map(columns.map((one) => [one, merged.splice(0, one.spellings.length)]));
  return (column: Column, row: number, annotator: string): TableAnswer | undefined => {
    const value = values.get(column)![column.cells[row]!] ?? null;
    const isGiven = value !== null || getCellText(column, row).trim() === '?';
    return isGiven ? { annotator, value, column, row } : undefined;
  };
}

type Layout<Name> = Extract<AnswerColumns, { layout: Name }>;

function readColumns(table: Table, { id, annotators }: Layout<'column-per-annotator'>) {
  const readAnswer = makeAnswerReader(annotators);
  const cases = keyed(table, id, 'row').ids.map((name, row) => ({
    id: name,
    row,
    answers: annotators.flatMap((column) => readAnswer(column, row, column.name) ?? []),
  }));
  return { cases, annotators: annotators.map(({ name }) => name), warnings: [] };
}

function readRows(table: Table, columns: Layout<'row-per-answer'>) {
  const readAnswer = makeAnswerReader([columns.answer]);
  const ids = presentTexts(columns.id);
  const names = mergeSpellings(presentTexts(columns.annotator), columns.annotator.counts);
  const cases = new Map<string, { row: number; answers: Map<string, TableAnswer> }>();
  const changed: TableAnswer[] = [];
  for (let row = 0; row < table.rowCount; row++) {
    const [id, annotator] = [ids[columns.id.cells[row]!], names[columns.annotator.cells[row]!]];
    if (!id || !annotator) {
      const empty = id ? columns.annotator : columns.id;
      const message = `This row has no value in ${quoted(empty.name)}. Fill it in, or remove the row.`;
      throw makeRefusal(locateCell(table, empty, row), message);
    }
    if (!cases.has(id)) cases.set(id, { row, answers: new Map() });
    const answer = readAnswer(columns.answer, row, annotator);
    if (!answer) continue;
    const { answers } = cases.get(id)!;
    if (answers.has(annotator) && answers.get(annotator)!.value !== answer.value)
      changed.push(answer);
    answers.set(annotator, answer);
  }
  const more =
    changed.length > 1 ? `, here and in ${formatNumber(changed.length - 1)} more rows` : '';
  const warnings = changed.slice(0, 1).map(({ annotator, column, row }): Problem => ({
    severity: 'warning',
    message: `${quoted(annotator)} answered this case differently in an earlier row. The later answer counts${more}.`,
    place: locateCell(table, column, row),
  }));
  return {
    cases: [...cases].map(([id, { row, answers }]) => ({
      id,
      row,
      answers: [...answers.values()],
    })),
    annotators: [...new Set(names)].filter((name) => name !== null),
    warnings,
  };
}
