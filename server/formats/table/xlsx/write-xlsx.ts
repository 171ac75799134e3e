/**
 * Writes a workbook (ECMA-376) a few rows at a time. Libraries build each sheet whole in memory,
 * which takes a gigabyte for 200,000 rows.
 */
import { strToU8, Zip, ZipDeflate } from 'fflate';
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { formatDate } from '@/server/model/values/dates';
import { showCell } from '../grid-cells';
import type { TypedCell } from '../table';
import type { OutputCell, OutputSheet } from '../write';

/** Excel counts a 29 February 1900 that never was, so its earlier dates are a day out. */
const EXCEL = { rows: 1_048_576, cellLength: 32_767, nameLength: 31, firstDate: 19_000_301 };
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_MS = 86_400_000;
/** A date in a column that is too narrow shows as ####. */
const COLUMN_WIDTH = 19;
const CHARACTERS_AT_ONCE = 200_000;
/** Every entry gets this date, so that the same cells always give the same file. */
const ENTRY_DATE = '2000-01-01T12:00:00';

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA = 'application/vnd.openxmlformats';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** Markup, what XML cannot hold, and an underscore that would be read as the start of an escape. */
const SPECIAL = /[&<>"\uFFFE\uFFFF]|[^\t\n -\u{10FFFF}]|_(?=x[\dA-Fa-f]{4}_)/gu;

const escapeText = (text: string) =>
  text.replace(
    SPECIAL,
    (one) => ENTITIES[one] ?? `_x${one.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );

/** The names that sheets get in a workbook. Excel takes names that differ only in case for one. */
export function nameSheets(wanted: readonly string[]): string[] {
  const taken = new Set(['history']);
  return wanted.map((name) => {
    const plain = name.replace(/[\\/?*[\]:']/g, ' ').slice(0, EXCEL.nameLength - 4);
    const base = plain.trim() || 'Sheet';
    let free = base;
    for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${base} ${number}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** Style 0 is plain and style 1 is bold. Each number format adds one more. */
class Styles {
  private readonly formats = new Map<string, number>();

  find(format: string): number {
    if (!this.formats.has(format)) this.formats.set(format, this.formats.size + 2);
    return this.formats.get(format)!;
  }

  write(): string {
    // Ids below 164 belong to the built-in formats.
    const formats = [...this.formats].map(([code, style]) => ({ code, id: 162 + style }));
    const list = (name: string, items: string[]) =>
      items.length > 0 ? `<${name} count="${items.length}">${items.join('')}</${name}>` : '';
    const font = (bold: string) => `<font>${bold}<sz val="11"/><name val="Calibri"/></font>`;
    const fill = (pattern: string) => `<fill><patternFill patternType="${pattern}"/></fill>`;
    const style = (format: number, font: number, more = '') =>
      `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0"${more}/>`;
    const applied = ' xfId="0" applyNumberFormat="1" applyFont="1"';
    const codes = formats.map(
      ({ code, id }) => `<numFmt numFmtId="${id}" formatCode="${escapeText(code)}"/>`,
    );
    const styles = [style(0, 0, applied), style(0, 1, applied)];
    return [
      `${XML}<styleSheet xmlns="${MAIN}">`,
      list('numFmts', codes),
      list('fonts', [font(''), font('<b/>')]),
      list('fills', [fill('none'), fill('gray125')]),
      list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
      list('cellStyleXfs', [style(0, 0)]),
      list('cellXfs', [...styles, ...formats.map(({ id }) => style(id, 0, applied))]),
      list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
      '</styleSheet>',
    ].join('');
  }
}

/** A spreadsheet holds dates and times as a number of days, and tells them apart by their format. */
function toNumber(cell: TypedCell): [value: number, format?: string] | undefined {
  const { type, value, unit } = cell;
  if (type === 'number') {
    if (unit === '%') return [value, '0.0#%'];
    return [value, unit ? `General" ${unit.replace(/["<>&]/g, '')}"` : undefined];
  }
  const cannotBeShown = type === 'date' ? value < EXCEL.firstDate : value < 0;
  if (cannotBeShown || (type === 'time' && value >= 24)) return undefined;
  if (type !== 'date') return [value / 24, type === 'time' ? 'hh:mm:ss' : '[h]:mm:ss'];
  const [day, clock] = formatDate(value).split(' ');
  const days = (Date.parse(`${day}T${clock ?? '00:00:00'}Z`) - DAY_ZERO) / DAY_MS;
  return [days, clock ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd'];
}

/** Text is always stored as a string cell, which a spreadsheet never evaluates. */
function writeCell(cell: OutputCell, address: string, isHeader: boolean, styles: Styles): string {
  if (cell === null || cell === '') return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  const [value, format] = (typeof cell === 'object' && toNumber(cell)) || [];
  if (value !== undefined)
    return `<c r="${address}" s="${format ? styles.find(format) : 0}"><v>${value}</v></c>`;
  const text = escapeText(typeof cell === 'object' ? showCell(cell) : cell);
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '';
  return `<c r="${address}"${isHeader ? ' s="1"' : ''} t="inlineStr"><is><t${space}>${text}</t></is></c>`;
}

const nameColumn = (at: number): string =>
  (at < 26 ? '' : nameColumn(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));

function* writeSheet({ rows }: OutputSheet, styles: Styles): Generator<string> {
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  let text =
    `${XML}<worksheet xmlns="${MAIN}">` +
    `<sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>` +
    `<sheetFormatPr defaultColWidth="${COLUMN_WIDTH}" defaultRowHeight="15"/><sheetData>`;
  const columns: string[] = [];
  let line = 0;
  for (const row of rows) {
    text += `<row r="${++line}">`;
    for (let at = 0; at < row.length; at++)
      text += writeCell(
        row[at] ?? null,
        (columns[at] ??= nameColumn(at)) + line,
        line === 1,
        styles,
      );
    text += '</row>';
    if (text.length < CHARACTERS_AT_ONCE) continue;
    yield text;
    text = '';
  }
  yield `${text}</sheetData></worksheet>`;
}

function* listEntries(sheets: readonly OutputSheet[]): Generator<[string, Iterable<string>]> {
  const names = nameSheets(sheets.map(({ name }) => name));
  const paths = sheets.map((_, at) => `worksheets/sheet${at + 1}.xml`);
  const relate = (targets: readonly (readonly [kind: string, path: string])[]) => [
    `${XML}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`,
    ...targets.map(
      ([kind, path], at) =>
        `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
    ),
    '</Relationships>',
  ];
  const declare = (path: string, kind: string) =>
    `<Override PartName="/xl/${path}" ContentType="${MEDIA}-officedocument.spreadsheetml.${kind}+xml"/>`;
  const types = [
    `${XML}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${MEDIA}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    declare('workbook.xml', 'sheet.main'),
    declare('styles.xml', 'styles'),
    ...paths.map((path) => declare(path, 'worksheet')),
    '</Types>',
  ];
  const workbook = [
    `${XML}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">`,
    '<bookViews><workbookView/></bookViews><sheets>',
    ...names.map(
      (name, at) => `<sheet name="${escapeText(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
    ),
    '</sheets></workbook>',
  ];
  const parts = paths.map((path) => ['worksheet', path] as const);
  yield ['[Content_Types].xml', types];
  yield ['_rels/.rels', relate([['officeDocument', 'xl/workbook.xml']])];
  yield ['xl/workbook.xml', workbook];
  yield ['xl/_rels/workbook.xml.rels', relate([...parts, ['styles', 'styles.xml']])];
  const styles = new Styles();
  for (const [at, sheet] of sheets.entries()) yield [`xl/${paths[at]}`, writeSheet(sheet, styles)];
  yield ['xl/styles.xml', [styles.write()]];
}

function refuseBeyondExcel({ rows }: OutputSheet): void {
  const refuse = (limit: string) =>
    new PrecedentError('too-large', `XLSX holds at most ${limit}. Export as CSV instead.`);
  let lines = 0;
  for (const row of rows) {
    if (++lines > EXCEL.rows) throw refuse(`${formatNumber(EXCEL.rows)} rows in a sheet`);
    if (row.some((cell) => typeof cell === 'string' && cell.length > EXCEL.cellLength))
      throw refuse(`${formatNumber(EXCEL.cellLength)} characters in a cell`);
  }
}

/** The rows are gone through twice, so that a refusal comes before any part of the file. */
export function* streamXlsx(sheets: readonly OutputSheet[]): Generator<Uint8Array> {
  sheets.forEach(refuseBeyondExcel);
  const written: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    written.push(bytes);
  });
  for (const [path, texts] of listEntries(sheets)) {
    const entry = Object.assign(new ZipDeflate(path, { level: 1 }), { mtime: ENTRY_DATE });
    zip.add(entry);
    for (const text of texts) {
      entry.push(strToU8(text));
      yield* written.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* written;
}
