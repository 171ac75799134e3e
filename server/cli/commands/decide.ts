import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '../../errors';
import {
  type DecidedRow,
  decideRows,
  describeCaseTable,
  findIdColumn,
  refuseAbsentColumns,
} from '../../formats/release/decide-rows';
import { openWithLinkedFiles } from '../../formats/release/linked-files';
import { readRelease } from '../../formats/release/read';
import type { ReadingNote } from '../../formats/table/notes';
import { readInPieces } from '../../formats/table/read-in-pieces';
import { quoted } from '../../formats/table/refusal';
import { getCellText, type Grid } from '../../formats/table/table';
import { writeCsvLine } from '../../formats/table/write';
import { writeTerm } from '../../logic/syntax/write';
import { writeOutcome } from '../../runtime/decision';
import { findConcept } from '../../runtime/open-release';
import { FAULT } from '../../runtime/outcome';
import type { ReleaseData } from '../../runtime/release-data';
import { EXIT } from '../exit';
import { fileRefusal, readText } from '../files';
import { print, say, warn } from '../output';
import { toTableOptions } from '../table-flags';
import { addTableOptions, findSheet, readGridFiles, reportNotes, type TableFlags } from '../tables';

interface Flags extends TableFlags {
  readonly concept?: string;
  readonly reasons?: boolean;
  readonly keepColumns?: boolean;
  readonly json?: boolean;
}

const MOST_ERRORS_SHOWN = 10;

export function define(command: Command): void {
  command
    .argument('<release>', 'a release that was exported as JavaScript or as JSON')
    .argument('<table>', 'the cases, one to a row; - is standard input')
    .argument('[linked...]', 'the tables of linked rows that the rules read')
    .option('--concept <name>', 'the concept to decide, if the release has several')
    .option('--reasons', 'give the reasons for each outcome')
    .option('--keep-columns', "print all the table's columns, and not only its ids")
    .option('--json', 'print a line of JSON for each row, and not CSV');
  addTableOptions(command).action(run);
}

function chooseConcept(data: ReleaseData, name: string | undefined) {
  if (name !== undefined) return findConcept(data, name);
  if (data.concepts.length === 1) return data.concepts[0]!;
  const names = data.concepts.map(({ id }) => id).join(', ');
  throw new PrecedentError(
    'bad-input',
    names ? `Add --concept with one of: ${names}.` : 'This release has no rules.',
  );
}

async function* readChunks(path: string): AsyncGenerator<Buffer> {
  try {
    yield* (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>;
  } catch (error) {
    throw fileRefusal(path, error);
  }
}

async function run(release: string, path: string, linked: string[], flags: Flags): Promise<void> {
  const data = readRelease(readText(release), release);
  const options = toTableOptions(flags);
  const grids = await readGridFiles(linked, { ...flags, sheet: undefined });
  const concept = openWithLinkedFiles(data, chooseConcept(data, flags.concept), grids, options);
  warn(concept.warnings);
  const chooseSheet = (sheets: readonly Grid[]) => {
    if (flags.sheet) return findSheet(sheets, flags.sheet[0]!);
    if (sheets.length > 1)
      say(
        `warning: Only the sheet ${quoted(sheets[0]!.name)} is read. Choose another with --sheet.`,
      );
    return sheets[0]!;
  };

  const file = { name: path, chunks: readChunks(path) };
  const noted = new Set<string>();
  const tally = { pieces: 0, errors: 0, gaveUp: 0 };
  for await (const reading of readInPieces(
    file,
    describeCaseTable(concept.schema),
    options,
    chooseSheet,
  )) {
    const idColumn = reading.idColumn ?? findIdColumn(concept.schema, reading);
    refuseAbsentColumns(concept.schema, reading, idColumn);
    warn(reading.table.warnings);
    // A note about a column that the rules do not consult would only distract, and none is said twice.
    const isRelevant = ({ column, message }: ReadingNote) =>
      !noted.has(message) &&
      (column === undefined || reading.known.some((one) => one.column.name === column));
    const notes = reading.table.notes.filter(isRelevant);
    for (const { message } of notes) noted.add(message);
    reportNotes(notes);
    const kept = flags.keepColumns ? reading.table.columns : idColumn ? [idColumn] : [];
    if (tally.pieces++ === 0 && !flags.json) {
      const own = kept.length > 0 ? kept.map(({ name }) => name) : ['line'];
      print(writeCsvLine([...own, 'outcome', 'rule', ...(flags.reasons ? ['reasons'] : [])]));
    }
    let at = 0;
    for (const row of decideRows(concept, reading, {
      idColumn,
      withReasons: flags.reasons ?? false,
    })) {
      const cells = kept.map((column) => getCellText(column, at));
      at++;
      if (row.error && ++tally.errors <= MOST_ERRORS_SHOWN)
        say(`${path}:${row.line}: ${row.error}`);
      if (row.decision?.kind === 'gave-up') tally.gaveUp++;
      const values = flags.keepColumns
        ? Object.fromEntries(kept.map(({ name }, index) => [name, cells[index]]))
        : undefined;
      print(flags.json ? writeJsonRow(row, values) : writeCsvRow(row, cells, flags));
    }
  }
  if (tally.gaveUp > 0) say(`Rows on which the rules gave up: ${formatNumber(tally.gaveUp)}.`);
  if (tally.errors > 0)
    say(
      `Rows that were not decided, and have the outcome ${FAULT}: ${formatNumber(tally.errors)}.`,
    );
  process.exitCode = tally.errors > 0 ? EXIT.badInput : tally.gaveUp > 0 ? EXIT.gaveUp : EXIT.done;
}

/** The outcome is spelled as the API spells it. */
function writeJsonRow({ line, id, decision, error }: DecidedRow, values?: object): string {
  const outcome = decision ? writeOutcome(decision) : FAULT;
  const rule = Number(decision?.rule?.promoted) || null;
  return JSON.stringify({
    line,
    id: id || null,
    outcome,
    rule,
    reasons: decision?.reasons,
    error,
    values,
  });
}

/** A class is spelled as people spell it, without Prolog's quotes. */
function writeCsvRow(
  { line, decision, error }: DecidedRow,
  cells: readonly string[],
  flags: Flags,
): string {
  const outcome =
    decision?.kind === 'class'
      ? writeTerm(decision.class, { quoted: false })
      : decision
        ? writeOutcome(decision)
        : FAULT;
  const reasons = flags.reasons ? [error ?? decision!.reasons!.join('. ')] : [];
  return writeCsvLine([
    ...(cells.length > 0 ? cells : [line]),
    outcome,
    decision?.rule?.promoted ?? '',
    ...reasons,
  ]);
}
