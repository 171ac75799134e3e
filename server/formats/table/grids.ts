/** From the bytes of a file to its grids of cells. The content decides the format, since files are often renamed. */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { decodeText } from '../text';
import { parseCsv } from './csv';
import { isJson, parseJsonRecords } from './json';
import type { ReadingNote } from './notes';
import { megabytes, tooLarge } from './refusal';
import { sortSheets } from './sheets';
import type { Grid, TableFile, TableOptions } from './table';

const ZIP = [0x50, 0x4b];
/** The container of Excel 97 workbooks, and of newer ones that have a password. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

const startsWith = (bytes: Uint8Array, mark: readonly number[]) =>
  mark.every((byte, index) => bytes[index] === byte);

/** The one grid of a text file, or each sheet that has rows, also those that are `setAside`. */
export async function readSheets(file: TableFile, options: TableOptions = {}): Promise<Grid[]> {
  const { name, bytes } = file;
  if (bytes.length > LIMITS.tableBytes)
    throw tooLarge(name, megabytes(bytes.length), megabytes(LIMITS.tableBytes));
  if (startsWith(bytes, COMPOUND_FILE)) {
    throw new PrecedentError(
      'bad-input',
      `${name} is an old Excel file or has a password. Save it as XLSX without one, or as CSV.`,
    );
  }
  if (!startsWith(bytes, ZIP) || (bytes[2] ?? 0xff) >= 9) return [readTextGrid(file, options)];
  // Loaded here, so that a command that reads no workbook starts sooner.
  const { readXlsx } = await import('./xlsx/read-xlsx');
  const sheets = readXlsx(file);
  if (sheets.length === 0) throw new PrecedentError('bad-input', `${name} has no sheets.`);
  return sortSheets(sheets);
}

/** The grids that hold tables. The first has a note about each sheet that was set aside. */
export async function readGrids(file: TableFile, options: TableOptions = {}): Promise<Grid[]> {
  const sheets = await readSheets(file, options);
  const [first, ...others] = sheets.filter(({ setAside }) => !setAside) as [Grid, ...Grid[]];
  const notes = [...sheets.flatMap(({ setAside }) => setAside ?? []), ...(first.notes ?? [])];
  return [{ ...first, notes }, ...others];
}

/** Reads CSV, rows pasted from a spreadsheet, JSON or JSON Lines. */
export function readTextGrid({ name: file, bytes }: TableFile, options: TableOptions = {}): Grid {
  const decoded = decodeText(bytes, { file, encoding: options.encoding });
  const { encoding } = decoded;
  const text = decoded.text.replace(/\r+\n|\r/g, '\n');
  const guess: ReadingNote = {
    kind: 'guessed',
    message: `${file} is not in UTF-8, and is read as ${encoding}. If letters come out wrong, it has another encoding.`,
    corrections: [
      {
        label: 'Try another encoding',
        table: { encoding: encoding === 'windows-1252' ? 'windows-1250' : 'windows-1252' },
      },
    ],
  };
  const holdsJson = options.separator === undefined && isJson(text);
  return {
    name: file.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, ''),
    file,
    encoding,
    notes: decoded.guessed ? [guess] : [],
    ...(holdsJson ? parseJsonRecords(file, text) : parseCsv(file, text, options.separator)),
  };
}
