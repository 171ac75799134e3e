/** The habits of a whole file, which settle a column whose own values could be read in two ways. */
import type { DateOrder, DecimalMark } from '@/server/model/schema/schema';
import { numberEvidence } from '@/server/model/values/amounts';
import { dateEvidence } from '@/server/model/values/dates';
import type { ColumnDraft } from './columns';
import type { ColumnNote } from './notes';
import { quoted } from './refusal';
import { mayBeListOfCodes } from './sets';
import { listWrittenTexts } from './spellings';
import type { Cells } from './table';

export interface Conventions {
  /** The decimal mark that the file's numbers prove, if they prove one. */
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** Semicolons between cells are usual where the comma is the decimal mark. */
  readonly hasSemicolons: boolean;
  /** So are dates such as 31.12.2024. */
  readonly hasDottedDates: boolean;
}

/** Enough spellings of a column to learn how the table writes numbers and dates. */
const SAMPLE_SPELLINGS = 1000;

export function findConventions(columns: readonly Cells[], separator?: string): Conventions {
  const samples = columns.map((cells) => listWrittenTexts(cells).slice(0, SAMPLE_SPELLINGS));
  const texts = samples.flat();
  return {
    decimalMark: numberEvidence(samples.filter((one) => !mayBeListOfCodes(one)).flat()).mark,
    dateOrder: dateEvidence(texts).order,
    hasSemicolons: separator === ';',
    hasDottedDates: texts.some((text) => /^\d\d?\.\d\d?\.(\d\d|\d{4})(?: |$)/.test(text)),
  };
}

export interface MarkChoice {
  readonly decimalMark: DecimalMark;
  /** What to tell the user if the column turns out to hold numbers. */
  readonly note?: ColumnNote;
}

/** Whole numbers beside 38.500, or nothing but round ones, are unlikely to have three decimals. */
const looksLikeThousands = (texts: readonly string[]) =>
  texts.some((text) => /^\D*[1-9]\d\d\D*$/.test(text)) ||
  texts.every((text) => /0\D*$/.test(text) || /€|EUR/.test(text));

export function chooseDecimalMark(draft: ColumnDraft): MarkChoice {
  const { cells, written, reading, conventions } = draft;
  if (reading.decimalMark) return { decimalMark: reading.decimalMark };
  const { mark, ambiguous } = numberEvidence(written);
  if (mark || !ambiguous) return { decimalMark: mark ?? conventions.decimalMark ?? '.' };

  const { hasSemicolons, hasDottedDates } = conventions;
  const hasComma = ambiguous.includes(',');
  const mayBeThousands = !hasComma && looksLikeThousands(written);
  const hints = [hasSemicolons, hasDottedDates, mayBeThousands].filter(Boolean).length;
  const suggestsComma = hasComma ? hints > 0 : hints > 1;
  const decimalMark = conventions.decimalMark ?? (suggestsComma ? ',' : '.');
  const isPlain = !hasComma && decimalMark === '.';
  if (isPlain && (conventions.decimalMark || hints === 0)) return { decimalMark };

  const role = ambiguous.includes(decimalMark) ? 'as the decimal mark' : 'between thousands';
  const why = conventions.decimalMark
    ? "as the file's other numbers suggest"
    : suggestsComma
      ? `as the file's ${hasSemicolons ? 'semicolons' : 'dates'} suggest`
      : 'though nothing in the file settles that';
  const other = decimalMark === '.' ? ',' : '.';
  const label = `Read it with a decimal ${other === ',' ? 'comma' : 'point'}`;
  return {
    decimalMark,
    note: {
      kind: 'guessed',
      message: `${quoted(ambiguous)} in ${quoted(cells.name)} is read with its ${hasComma ? 'comma' : 'point'} ${role}, ${why}.`,
      example: ambiguous,
      corrections: [{ label, column: { decimalMark: other } }],
    },
  };
}
