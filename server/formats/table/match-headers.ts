import type { ColumnSchema, TableSchema } from '@/server/model/schema/schema';
import { spellingKey } from '@/server/model/values/spellings';
import { slugify, slugifyWithSymbols } from './names';
import type { Cells } from './table';

interface HeaderMatch {
  readonly schema: ColumnSchema;
  readonly cells: Cells;
}

type Named = Pick<ColumnSchema, 'header' | 'predicate'>;

/** From the closest likeness to the loosest. The last lets a file name a column by its predicate. */
const LIKENESSES: readonly [ofFile: (name: string) => string, ofSchema: (one: Named) => string][] =
  [
    [(name) => name, ({ header }) => header],
    [spellingKey, ({ header }) => spellingKey(header)],
    [slugifyWithSymbols, ({ header }) => slugifyWithSymbols(header)],
    [slugify, ({ header }) => slugify(header)],
    [slugify, ({ predicate }) => predicate],
  ];

/** Pairs a schema's columns with a file's, in any order. No column of the file is taken twice. */
export function matchHeaders(
  columns: readonly Cells[],
  schema: Pick<TableSchema, 'idColumn' | 'columns'>,
): { idColumn?: Cells; matches: HeaderMatch[] } {
  const id = schema.idColumn === null ? [] : [{ header: schema.idColumn, predicate: '' }];
  const found = new Map<Named, Cells>();
  const free = new Set(columns);
  for (const [ofFile, ofSchema] of LIKENESSES) {
    const byKey = new Map<string, Cells[]>();
    for (const cells of free) {
      const key = ofFile(cells.name);
      byKey.set(key, [...(byKey.get(key) ?? []), cells]);
    }
    byKey.delete('');
    for (const wanted of [...id, ...schema.columns]) {
      const cells = found.has(wanted) ? undefined : byKey.get(ofSchema(wanted))?.shift();
      if (!cells) continue;
      found.set(wanted, cells);
      free.delete(cells);
    }
  }
  const matches = schema.columns.flatMap((column) => {
    const cells = found.get(column);
    return cells ? [{ schema: column, cells }] : [];
  });
  return { idColumn: id[0] && found.get(id[0]), matches };
}
