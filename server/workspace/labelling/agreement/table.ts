import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import type { AnswerTable, TableAnswer } from '@/server/formats/table/answers';
import { quoted, makeRefusal, tooLarge } from '@/server/formats/table/refusal';
import { suggestOrder } from '@/server/formats/table/scales';
import { getCellText, getCellValue, locateCell, type Table } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { parseNumber } from '@/server/model/values/numbers';
import { spellingKey } from '@/server/model/values/spellings';
import { computeAgreement, type Agreement, type Level } from './statistics';
import { disagreement, Tallier, type AnnotatorAnswer } from './tally';

export interface TableAgreement extends Agreement {
  readonly level: Level;
  /** For ordinal answers that are words: their order, lowest first. */
  readonly order?: readonly string[];
  /** The number of cases. */
  readonly rows: number;
  readonly annotators: readonly string[];
  readonly mostDisputed: readonly {
    readonly id: string;
    readonly answers: readonly AnnotatorAnswer[];
  }[];
}

const MOST_DISPUTED = 10;

/** Measures agreement in a table of answers. Ordinal words need an order, unless they are a known scale. */
export function measureTableAgreement(
  table: Table,
  { cases, annotators }: AnswerTable,
  level: Level = 'nominal',
  givenOrder?: readonly string[],
): TableAgreement {
  const words = new Set(cases.flatMap(({ answers }) => answers.flatMap((one) => one.value ?? [])));
  if (words.size > LIMITS.agreementValues) {
    const found = `${formatNumber(words.size)} different answers`;
    throw tooLarge(table.file, found, formatNumber(LIMITS.agreementValues));
  }
  const order = level === 'ordinal' ? (givenOrder ?? suggestOrder([...words], 2)) : undefined;
  const measure = makeMeasure(table, level, order);
  const show = (value: string) => order?.[Number(value)] ?? value;

  const tallier = new Tallier();
  const disputes: { id: string; answers: AnnotatorAnswer[]; score: number }[] = [];
  for (const { id, answers: given } of cases) {
    const answers = given
      .filter(({ value }) => value !== null)
      .map((answer) => ({ annotator: answer.annotator, value: measure(answer) }));
    tallier.add(answers);
    const score = disagreement(answers);
    if (score > 0) disputes.push({ id, answers, score });
  }

  const agreement = computeAgreement(tallier.tally, level);
  if (agreement.instances === 0) {
    throw new PrecedentError(
      'bad-input',
      `No row of ${table.file} has two answers, so there is nothing to compare.`,
    );
  }
  return {
    ...agreement,
    confusion: { ...agreement.confusion, values: agreement.confusion.values.map(show) },
    level,
    order,
    rows: cases.length,
    annotators,
    mostDisputed: disputes
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_DISPUTED)
      .map(({ id, answers }) => ({
        id,
        answers: answers.map(({ annotator, value }) => ({ annotator, value: show(value) })),
      })),
  };
}

/** Above the nominal level the statistics need numbers, so an ordered word becomes its position. */
function makeMeasure(table: Table, level: Level, order: readonly string[] | undefined) {
  const ranks = order && new Map(order.map((word, rank) => [spellingKey(word), rank]));
  return ({ value, column, row }: TableAnswer): string => {
    if (level === 'nominal') return value!;
    const refuse = (why: string) =>
      makeRefusal(locateCell(table, column, row), `${quoted(getCellText(column, row))} ${why}`);
    if (ranks) {
      const rank = ranks.get(spellingKey(value!));
      if (rank === undefined) throw refuse(`is not in the order ${order.join(', ')}.`);
      return String(rank);
    }
    const read = column.type === 'date' ? null : getCellValue(column, row);
    const number = typeof read === 'number' ? read : parseNumber(value!, column.decimalMark ?? '.');
    if (number !== null && (level !== 'ratio' || number >= 0)) return String(number);
    const needed = level === 'ratio' ? 'a number of zero or more' : 'a number';
    const advice = level === 'ordinal' ? ' Or list the answers, lowest first, with --order.' : '';
    throw refuse(`is not ${needed}, as ${level} data must be.${advice}`);
  };
}
