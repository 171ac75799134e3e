import { PrecedentError } from '@/server/errors';
import { keyed } from '@/server/formats/table/joins';
import { parseNumber } from '@/server/model/values/numbers';
import { count, quoted, makeRefusal, tooLarge } from '@/server/formats/table/refusal';
import { mergeSpellings, presentTexts } from '@/server/formats/table/spellings';
import { getCellText, locateCell, type Column, type Table } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { computeAgreement, type Agreement, type Level } from './statistics';
import { disagreement, Tallier, type AnnotatorAnswer } from './tally';

export interface TableAgreement extends Agreement {
  readonly level: Level;
  readonly rows: number;
  readonly annotators: readonly string[];
  readonly mostDisputed: readonly {
    readonly id: string;
    readonly answers: readonly AnnotatorAnswer[];
  }[];
}

const MOST_DISPUTED = 10;

/** Agreement in a table that has an id column and then one column for each annotator. */
export function agreementInTable(table: Table, level: Level = 'nominal'): TableAgreement {
  const [idColumn, ...columns] = table.columns;
  if (columns.length < 2) {
    throw new PrecedentError(
      'bad-input',
      `${table.file} needs an id column, and then a column for each of two annotators or more.`,
    );
  }
  const { ids } = keyed(table, idColumn, 'row');
  const values = sharedValues(table, columns, level);
  const tallier = new Tallier();
  const disputes: { id: string; answers: AnnotatorAnswer[]; score: number }[] = [];
  ids.forEach((id, row) => {
    const answers = columns.flatMap((column, index) => {
      const value = values[index]![column.cells[row]!] ?? null;
      return value === null ? [] : [{ annotator: column.name, value }];
    });
    tallier.add(answers);
    const score = disagreement(answers);
    if (score > 0) disputes.push({ id, answers, score });
  });

  const agreement = computeAgreement(tallier.tally, level);
  if (agreement.instances === 0) {
    throw new PrecedentError(
      'bad-input',
      `No row of ${table.file} has two answers, so there is nothing to compare.`,
    );
  }
  return {
    ...agreement,
    level,
    rows: table.rowCount,
    annotators: columns.map(({ name }) => name),
    mostDisputed: disputes
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_DISPUTED)
      .map(({ id, answers }) => ({ id, answers })),
  };
}

/** Spellings are merged across the annotators: one's `Yes` is another's `yes`, and 1.0 is 1. */
function sharedValues(table: Table, columns: readonly Column[], level: Level) {
  const texts = columns.map((column) =>
    presentTexts(column).map((text, spelling) => {
      if (text === null) return null;
      const number = parseNumber(text, column.decimalMark ?? '.');
      if (level !== 'nominal' && (number === null || (level === 'ratio' && number < 0))) {
        const row = column.cells.indexOf(spelling);
        const needed = level === 'ratio' ? 'a number of zero or more' : 'a number';
        const message = `${quoted(getCellText(column, row))} is not ${needed}, as ${level} data must be.`;
        throw makeRefusal(locateCell(table, column, row), message);
      }
      // Codes such as 1.1 and 1.10 stay apart unless the values are amounts.
      const isAmount = level !== 'nominal' || /^-?\d+([.,]0+)?$/.test(text);
      return isAmount && number !== null ? String(number) : text;
    }),
  );
  const counts = columns.flatMap((column) => column.counts);
  const merged = mergeSpellings(texts.flat(), counts);
  const distinct = new Set(merged).size;
  if (distinct > LIMITS.agreementValues) {
    throw tooLarge(
      table.file,
      `${count(distinct)} different answers`,
      count(LIMITS.agreementValues),
    );
  }
  return texts.map(({ length }) => merged.splice(0, length));
}
