import { z } from 'zod';
import { answerOptions } from '@/server/formats/table/answer-columns';
import { type ColumnOptions, columnOptions, tableOptions } from '@/server/formats/table/options';
import { type ColumnFormat, pickFormat } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { COLUMN_ROLES } from '@/server/model/schema/schema';
import { hashSchema } from '@/server/workspace/core/content';

const text = z.string().max(1000);

export const LONGEST_NOUN = 40;

export const importFile = tableOptions
  .pick({ encoding: true, separator: true })
  .extend({ name: text.min(1), hash: hashSchema });
export type ImportFile = z.infer<typeof importFile>;

export const columnChoice = columnOptions.extend({
  name: text,
  /** Left out of the workspace altogether, as a column that gives the answer away must be. */
  omit: z.boolean().optional(),
  /** A `shown` column is only for people to read. A `protected` one has facts, but no learner uses them. */
  role: z.enum(COLUMN_ROLES).exclude(['left-out']).optional(),
});
export type ColumnChoice = z.infer<typeof columnChoice>;

/** The choices that read a column as it has been read. */
export function chooseFormat(column: ColumnFormat): Omit<ColumnOptions, 'name'> {
  const { keepsSpellings, serialDates: _serialDates, order, missing, ...rest } = pickFormat(column);
  return {
    ...rest,
    ...(order && { order: [...order] }),
    ...(missing && { missing: [...missing] }),
    ...(keepsSpellings && { mergeSpellings: false }),
  };
}

export const tableChoice = z.object({
  /** The sheet's name, or the file's without its ending. */
  name: text,
  omit: z.boolean().optional(),
  headerLine: tableOptions.shape.headerLine,
  headerRows: tableOptions.shape.headerRows,
  /** Null numbers the rows. */
  id: text.nullable().optional(),
  columns: z.array(columnChoice).max(LIMITS.tableColumns).optional(),
});
export type TableChoice = z.infer<typeof tableChoice>;

/** What a user decides about an import. Whatever is left out is as last time, or is detected. */
export const importChoices = z.object({
  files: z.array(importFile).min(1).max(LIMITS.importFiles),
  /** The source that is imported again. */
  source: z.int().optional(),
  /** With it: the rows that the file lacks stay, instead of being removed. */
  keepRows: z.boolean().optional(),
  name: z.string().max(LIMITS.nameLength).optional(),
  tables: z.array(tableChoice).max(100).optional(),
  /** The table whose rows are the cases, and what one of them is called. */
  cases: text.optional(),
  noun: z.string().max(LONGEST_NOUN).optional(),
  /** The column of existing labels. */
  label: text.nullable().optional(),
  /**
   * Present if a sheet holds annotators' answers, in a column for each annotator or a row for each
   * answer. Null says that none does, even if its name is that of an export of answers.
   */
  answers: answerOptions.extend({ sheet: text.optional() }).nullable().optional(),
  /** What the team is to decide about each case. If it is empty, only facts are added. */
  concept: z.string().max(LIMITS.nameLength).optional(),
  /** Beyond those in the label column. */
  classes: z.array(z.string().max(LIMITS.nameLength)).max(LIMITS.conceptClasses).optional(),
});
export type ImportChoices = z.infer<typeof importChoices>;

export type Upload = ImportFile & { readonly bytes: Uint8Array };
