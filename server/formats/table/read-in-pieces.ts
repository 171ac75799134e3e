/** Reads a table of any length by a schema. Each piece is read as a short file with the same header would be. */
import { formatProblem, isPrecedentError, PrecedentError, type Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { TableSchema } from '@/server/model/schema/schema';
import { decodeText } from '../text';
import { readTableBySchema, type SchemaReading } from './by-schema';
import { cutIntoPieces } from './pieces';
import { readGrids } from './read';
import type { Grid, TableOptions } from './table';

const LINE_END = /\r*\n|\r/;

/** Moves the places in a refusal from a piece's own lines to the file's. */
function shiftRefusal(error: unknown, lines: number): unknown {
  if (!isPrecedentError(error) || error.problems.length === 0) return error;
  const problems = error.problems.map((one): Problem =>
    one.place ? { ...one, place: { ...one.place, line: one.place.line + lines } } : one,
  );
  return new PrecedentError(error.code, problems.map(formatProblem).join('\n'), problems);
}

/** `choose` picks the sheet to read. Line numbers in the readings are those of the whole file. */
export async function* readInPieces(
  file: { readonly name: string; readonly chunks: AsyncIterable<Buffer> },
  given: Pick<TableSchema, 'idColumn' | 'columns'>,
  options: TableOptions,
  choose: (grids: readonly Grid[]) => Grid,
): AsyncGenerator<SchemaReading> {
  const { name } = file;
  let [schema, { encoding, separator }] = [given, options];
  /** The lines above the first row of data, which are put before every later piece. */
  let top: string[] | undefined;
  let linesRead = 0;
  for await (const bytes of cutIntoPieces(name, file.chunks, LIMITS.tableBytes)) {
    const decode = () => {
      const decoded = decodeText(bytes, { file: name, encoding });
      if (decoded.guessed) ({ encoding } = decoded);
      return decoded.text.split(LINE_END);
    };
    let grid: Grid;
    let lines: string[] | undefined;
    if (top) {
      lines = decode();
      const shift = linesRead - top.length;
      const piece = { name, bytes: Buffer.from([...top, ...lines].join('\n')) };
      const [read] = await readGrids(piece, { ...options, separator, encoding: 'UTF-8' }).catch(
        (error) => {
          throw shiftRefusal(error, shift);
        },
      );
      grid = {
        ...read!,
        lines: read!.lines.map((line) => (line > top!.length ? line + shift : line)),
      };
    } else grid = choose(await readGrids({ name, bytes }, options));

    const reading = readTableBySchema(grid, schema, options);
    yield reading;
    if (grid.separator === undefined) return;
    lines ??= decode();
    top ??= lines.slice(0, reading.table.lines[0]! - 1);
    linesRead += lines.length - 1;
    ({ separator } = grid);
    schema = keepNotation(schema, reading);
  }
}

/** A decimal mark or an order of dates that one piece has shown holds for the pieces after it. */
function keepNotation(schema: Pick<TableSchema, 'idColumn' | 'columns'>, { known }: SchemaReading) {
  const columns = schema.columns.map((own) => {
    const { decimalMark = own.decimalMark, dateOrder = own.dateOrder } =
      known.find((one) => one.schema === own)?.column ?? {};
    return { ...own, decimalMark, dateOrder };
  });
  return { ...schema, columns };
}
