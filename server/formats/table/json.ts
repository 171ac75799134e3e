/** Reads flat objects as the rows of a table: a JSON list of them, or JSON Lines with one to a line. */
import { formatNumber } from '@/server/counts';
import { LIMITS } from '@/server/limits';
import { makeRefusal, quoted, tooLarge } from './refusal';
import type { Grid, GridCell } from './table';

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
/** An API often wraps its list, as in {"total": 2, "items": [...]}. */
const WRAPPER = new RegExp(
  String.raw`^\s*\{\s*(?:${STRING}\s*:\s*(?:${STRING}|[-+.\w]+)\s*,\s*){0,20}${STRING}\s*:\s*\[(?=\s*\{)`,
);
/** Numbers that JSON.parse would round or refuse: ids of 16 digits or more, and Python's NaN and Infinity. */
const AWKWARD_NUMBER = new RegExp(
  `${STRING}|(?<![\\d.])(-?\\d{16,}(?![\\d.eE])|NaN|-?Infinity)`,
  'g',
);

/** Empties the lines that are comments, or the fences of JSON that was copied from a chat or a page. */
const dropRemarks = (text: string) => text.replace(/^[ \t]*(```|\/\/|#)[^\n]*/gm, '');

export const isJson = (text: string): boolean =>
  /^\s*(\[\s*(\{\s*["}]|\]\s*$)|\{\s*"[^\n]*"\s*:)/.test(dropRemarks(text.slice(0, 5000)));

interface WrittenRecord {
  readonly line: number;
  readonly text: string;
}

const refuse = (file: string, line: number, message: string) =>
  makeRefusal({ file, line, column: 1 }, message);

/** Cuts out each object with the line on which it starts, which JSON.parse cannot tell. */
function cutRecords(file: string, text: string, start: number, inList: boolean) {
  const records: WrittenRecord[] = [];
  let line = text.slice(0, start).split('\n').length;
  let [depth, opening, openingLine, inString] = [0, 0, 0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at]!;
    if (character === '\n') [line, inString] = [line + 1, false];
    else if (inString) {
      if (character === '\\') at++;
      else inString = character !== '"';
    } else if (character === '{') {
      if (depth++ === 0) [opening, openingLine] = [at, line];
    } else if (depth > 0) {
      inString = character === '"';
      if (character === '}' && --depth === 0)
        records.push({ line: openingLine, text: text.slice(opening, at + 1) });
    } else if (inList && character === ']') return { records, rest: text.slice(at + 1), line };
    else if (!' \t,'.includes(character))
      throw refuse(file, line, 'Each row of a JSON table must be an object, such as {"age": 41}.');
    if (records.length > LIMITS.tableRows)
      throw tooLarge(
        file,
        `more than ${formatNumber(LIMITS.tableRows)} rows`,
        formatNumber(LIMITS.tableRows),
      );
  }
  if (depth === 0 && !inList) return { records, rest: '', line };
  throw refuse(
    file,
    depth > 0 ? openingLine : line,
    'The JSON is cut short: a bracket is never closed.',
  );
}

function parseRecord(file: string, { line, text }: WrittenRecord): Record<string, unknown> {
  const safe = /\d{16}|NaN|Infinity/.test(text)
    ? text.replace(AWKWARD_NUMBER, (all, number?: string) => (number ? `"${number}"` : all))
    : text;
  try {
    return JSON.parse(safe) as Record<string, unknown>;
  } catch {
    throw refuse(
      file,
      line,
      'The object that starts here is not valid JSON. Check its quotes and commas.',
    );
  }
}

const isScalar = (value: unknown) => value === null || typeof value !== 'object';

/** A list of plain values is kept as JSON, which a column of sets reads. Undefined if it is nested. */
function convertValue(value: unknown): GridCell | undefined {
  if (value === null) return '';
  if (typeof value === 'string') return value.replaceAll('\0', '');
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : String(value);
  if (typeof value === 'boolean') return String(value);
  if (!Array.isArray(value) || !value.every(isScalar)) return undefined;
  return JSON.stringify(value.filter((member) => member !== null).map(String));
}

export function parseJsonRecords(
  file: string,
  whole: string,
): Pick<Grid, 'rows' | 'lines' | 'isRecords'> {
  const text = dropRemarks(whole);
  const isLines = /^\s*\{.*\}\s*\n\s*\{/.test(text.slice(0, 100_000));
  const wrapper = isLines ? null : WRAPPER.exec(text);
  const opening = wrapper ?? /^\s*\[/.exec(text);
  const { records, rest, line } = cutRecords(
    file,
    text,
    opening?.[0].length ?? 0,
    opening !== null,
  );
  if (wrapper ? /\[\s*\{/.test(rest) : rest.trim() !== '')
    throw refuse(
      file,
      line,
      'More follows the list that ends here. Give each table a file of its own.',
    );

  const positions = new Map<string, number>();
  const rows = records.map((record) => {
    const row: GridCell[] = [];
    for (const [key, value] of Object.entries(parseRecord(file, record))) {
      const cell = convertValue(value);
      if (cell === undefined) {
        const message = `${quoted(key)} holds nested data. Give each of its values a key of its own, or put them in a second table.`;
        throw refuse(file, record.line, message);
      }
      if (!positions.has(key)) positions.set(key, positions.size);
      row[positions.get(key)!] = cell;
    }
    if (positions.size > LIMITS.tableColumns)
      throw tooLarge(
        file,
        `at least ${formatNumber(positions.size)} columns`,
        formatNumber(LIMITS.tableColumns),
      );
    const cells = positions.size * records.length;
    if (cells > LIMITS.tableCells)
      throw tooLarge(file, `${formatNumber(cells)} cells`, formatNumber(LIMITS.tableCells));
    return row;
  });
  const header = [...positions.keys()];
  return {
    rows: [header, ...rows.map((row) => header.map((_, at) => row[at] ?? ''))],
    lines: [1, ...records.map((record) => record.line)],
    isRecords: true,
  };
}
