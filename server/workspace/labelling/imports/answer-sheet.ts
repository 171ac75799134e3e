/** A sheet of annotators' answers. Its other columns may describe the cases, and then become their table. */
import { formatNumber } from '@/server/counts';
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { type AnswerTable, readAnswers } from '@/server/formats/table/answers';
import type { ReadingNote } from '@/server/formats/table/notes';
import { buildTable } from '@/server/formats/table/read';
import { quoted, tooLarge } from '@/server/formats/table/refusal';
import type { Column, Grid, Table } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { type Choices, type Earlier, readSheet, type ReadTable } from './reading';
import type { Sheet } from './sheets';

export interface AnswerSheet {
  readonly sheet: Sheet;
  /** All its headers, for the user to choose among. */
  readonly headers: readonly string[];
  /** Absent if the answers cannot be read. */
  readonly answers?: AnswerTable;
  readonly read: ReadTable;
}

/** The sheet that the user names, or else an export of answers, or else the first. */
export function findAnswerSheet(sheets: readonly Sheet[], { answers, tables }: Choices) {
  if (answers === null) return undefined;
  const isWanted = ({ grid }: Sheet) =>
    !(tables?.find(({ name }) => name === grid.name)?.omit ?? grid.setAside);
  const wanted = sheets.filter(isWanted);
  const exported = wanted.find(({ part }) => part === 'answers');
  if (!answers) return exported;
  return sheets.find(({ grid }) => grid.name === answers.sheet) ?? exported ?? wanted[0];
}

function refuseOversized(file: string, { annotators, cases }: AnswerTable): void {
  const limits = LIMITS.importedAnswers;
  const sizes = [
    [annotators.length, limits.annotators, 'annotators'],
    [cases.reduce((sum, { answers }) => sum + answers.length, 0), limits.all, 'answers'],
    [
      cases.reduce((most, { answers }) => Math.max(most, answers.length), 0),
      limits.toOneCase,
      'answers to one case',
    ],
  ] as const;
  for (const [found, limit, what] of sizes)
    if (found > limit) throw tooLarge(file, `${formatNumber(found)} ${what}`, formatNumber(limit));
  const long = annotators.find((name) => name.length > limits.nameLength);
  if (long === undefined) return;
  throw new PrecedentError(
    'bad-input',
    `${quoted(long)} is taken for an annotator, whose name may have ${limits.nameLength} characters. Shorten it, or choose other columns.`,
  );
}

/** With a row for each answer, a column describes the cases only if all rows of a case agree on it. */
function describesCases(column: Column, id: Column): boolean {
  const first = new Map<number, number>();
  return id.cells.every((own, row) => {
    if (!first.has(own)) first.set(own, column.cells[row]!);
    return first.get(own) === column.cells[row];
  });
}

/** One row for each case, with its id and the columns that describe it. */
function buildCasesGrid(
  grid: Grid,
  table: Table,
  { cases }: AnswerTable,
  columns: readonly Column[],
): Grid {
  const rows = cases.map(({ row }) =>
    columns.map(({ cells, typed, spellings }) => typed?.[cells[row]!] ?? spellings[cells[row]!]!),
  );
  return {
    ...grid,
    rows: [columns.map(({ name }) => name), ...rows],
    lines: [table.headerLine || 1, ...cases.map(({ row }) => table.lines[row]!)],
    isRecords: true,
    setAside: undefined,
  };
}

function noteUnused(columns: readonly Column[], why: string): ReadingNote[] {
  if (columns.length === 0) return [];
  const names = columns.map(({ name }) => quoted(name)).join(', ');
  return [{ kind: 'unused', message: `Not imported, ${why}: ${names}.`, corrections: [] }];
}

interface Surroundings {
  readonly choices: Choices;
  readonly earlier?: Earlier;
  /** Whether another uploaded table holds the cases. */
  readonly hasCases: boolean;
}

/** The sheet as a table of cases, unless the cases come from elsewhere and it only adds answers. */
function readCases(
  sheet: Sheet,
  table: Table,
  answers: AnswerTable,
  around: Surroundings,
): ReadTable {
  const { choices, earlier, hasCases } = around;
  const { name } = sheet.grid;
  const { id } = answers.columns;
  const facts = answers.otherColumns.filter((column) => describesCases(column, id));
  const grid = buildCasesGrid(sheet.grid, table, answers, [id, ...facts]);
  const given = choices.tables?.find((one) => one.name === name);
  const choice = {
    ...given,
    name,
    omit: false,
    id: id.name,
    headerLine: grid.lines[0],
    headerRows: 1,
  };
  const asCases = hasCases
    ? undefined
    : readSheet({ file: sheet.file, grid }, { ...choices, tables: [choice] }, earlier);
  const stored = earlier?.dataset.tables[0];
  const holdsCases =
    asCases &&
    (!stored || (asCases.replaces === stored && (facts.length > 0 || stored.columns.length === 1)));
  const guessed = answers.notes.filter(({ kind }) => kind !== 'unused');
  const warnings = [
    ...table.warnings.filter(({ place }) => place?.column === 1),
    ...answers.warnings,
  ];
  if (!holdsCases) {
    const notes = [
      ...guessed,
      ...noteUnused(answers.otherColumns, 'since the values come from the table of cases'),
    ];
    const only = { ...table, notes, warnings, questions: [] };
    return { name, sheet: { ...sheet, part: 'answers' }, choice: { name }, table: only };
  }
  const varying = answers.otherColumns.filter((column) => !facts.includes(column));
  const own = asCases.table;
  return {
    ...asCases,
    table: own && {
      ...own,
      headerLine: table.headerLine,
      headerRows: table.headerRows,
      notes: [
        ...guessed,
        ...noteUnused(varying, 'since the rows of one case differ there'),
        ...own.notes,
      ],
      warnings: [...warnings, ...own.warnings],
    },
  };
}

export function readAnswerSheet(sheet: Sheet, around: Surroundings): AnswerSheet {
  const { name } = sheet.grid;
  const { headerLine, headerRows } = around.choices.tables?.find((one) => one.name === name) ?? {};
  let headers: string[] = [];
  try {
    const table = buildTable(sheet.grid, { headerLine, headerRows });
    headers = table.columns.map((column) => column.name);
    const answers = readAnswers(table, around.choices.answers ?? {});
    refuseOversized(table.file, answers);
    return { sheet, headers, answers, read: readCases(sheet, table, answers, around) };
  } catch (error) {
    if (!isPrecedentError(error)) throw error;
    return { sheet, headers, read: { name, sheet, choice: { name }, mistake: error.message } };
  }
}

/** The different answers that were given, as the file spells them. */
export const listAnswerValues = ({ cases }: AnswerTable): string[] => [
  ...new Set(cases.flatMap(({ answers }) => answers.flatMap(({ value }) => value ?? []))),
];

/** For the preview: how the sheet was read, in the names of its columns. */
export function describeAnswerSheet({ sheet, headers, answers }: AnswerSheet) {
  const columns = answers?.columns;
  const isLong = columns?.layout === 'row-per-answer';
  return {
    sheet: sheet.grid.name,
    headers,
    layout: columns?.layout ?? null,
    id: columns?.id.name ?? null,
    annotators: answers?.annotators ?? [],
    annotatorColumn: isLong ? columns.annotator.name : null,
    answerColumn: isLong ? columns.answer.name : null,
    count: answers?.cases.reduce((sum, one) => sum + one.answers.length, 0) ?? 0,
  };
}
