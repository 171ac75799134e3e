import { readTables } from '@/server/formats/table/read';
import { getCellValue, type Table, type TableOptions } from '@/server/formats/table/table';

export async function read(content: string | Uint8Array, options?: TableOptions, name = 't.csv') {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return (await readTables({ name, bytes }, options))[0];
}

/** The header, then what each cell means. */
export function listRows(table: Table) {
  return [
    table.columns.map(({ name }) => name),
    ...table.lines.map((_, row) => table.columns.map((column) => getCellValue(column, row))),
  ];
}

/** The second column of a table in which it has these cells. */
export async function readTestColumn(cells: string[], options?: TableOptions, header = 'value') {
  const lines = cells.map((cell) => `x\t${cell}`);
  const table = await read([`kind\t${header}`, ...lines].join('\n'), options);
  const values = listRows(table).map((row) => row[1]);
  return { ...table, ...table.columns[1], values: values.slice(1) };
}
