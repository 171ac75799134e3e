/** Writes workbooks part by part, so that a test controls what no library would let it. */
import { zipSync } from 'fflate';

const escape = (text) => String(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * A sheet has `rows` or raw `xml`, and optionally a `name`, a `state` and `merges`. A cell is a text,
 * a number, `{ value, format }` for a number in a number format, or null.
 */
export function zipWorkbook(sheets, { date1904 = 'false' } = {}) {
  const formats: string[] = [];
  function writeCell(cell, column, line) {
    const address = `${String.fromCharCode(65 + column)}${line}`;
    if (cell === null || cell === '') return '';
    if (typeof cell === 'string')
      return `<c r="${address}" t="inlineStr"><is><t xml:space="preserve">${escape(cell)}</t></is></c>`;
    if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
    if (!formats.includes(cell.format)) formats.push(cell.format);
    return `<c r="${address}" s="${formats.indexOf(cell.format) + 1}"><v>${cell.value}</v></c>`;
  }
  const writeRow = (row, at) =>
    `<row r="${at + 1}">${row.map((cell, column) => writeCell(cell, column, at + 1)).join('')}</row>`;
  const writeSheet = ({ rows = [], xml = rows.map(writeRow).join(''), merges = [] }) =>
    `<worksheet><sheetData>${xml}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells></worksheet>`;
  const listSheets = (write) => sheets.map(write).join('');
  const parts = {
    ...Object.fromEntries(sheets.map((one, at) => [`xl/worksheets/${at}.xml`, writeSheet(one)])),
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${listSheets(({ name = 'Cases', state = 'visible' }, at) => `<sheet name="${name}" state="${state}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${listSheets((_, at) => `<Relationship Id="r${at}" Type="relationships/worksheet" Target="worksheets/${at}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${escape(code)}"/>`).join('')}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((_, at) => `<xf numFmtId="${164 + at}"/>`).join('')}</cellXfs></styleSheet>`,
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(xml)])),
  );
}
