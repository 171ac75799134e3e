import type { Problem } from '@/server/errors';
import type { Clause } from '@/server/logic/term';
import { inferColumnUses, type ColumnUse } from '@/server/model/schema/infer-from-rules';
import { deriveRowNoun } from './joins';
import { predicateNames } from './mapping';
import { reinterpret } from './read';
import { quoted } from './refusal';
import { locateCell, type Column, type Table } from './table';

const SMALLEST_DATE = 10_000_101;

/**
 * Reads the columns that no schema has `settled` as the rules use them. Otherwise a column of 1, 2
 * and "more" would turn into numbers in a table that happens to lack "more", and `YES` would stand
 * where the rules say `Yes`. The table of cases comes first.
 */
export function conformToRules(
  tables: readonly Table[],
  rules: readonly Clause[],
  settled: ReadonlyMap<Column, string> = new Map(),
): Table[] {
  const uses = inferColumnUses(rules);
  const taken = new Set<string>();
  // Columns that are matched with each other must spell each value alike, also one that is new.
  const spelled = new Set(
    [...uses.values()].flatMap(({ atoms, isMatched }) => (isMatched ? [...atoms] : [])),
  );
  return tables.map((original, position) => {
    const names = predicateNames(original, position === 0 ? '' : deriveRowNoun(original), taken);
    return original.columns.reduce((table, column, index) => {
      const use = settled.has(column) ? undefined : uses.get(names[index]!);
      if (use?.isMatched && !use.isQuantity) {
        const read = reinterpret(table, column, { type: 'category', known: [...spelled] });
        for (const meaning of read.columns[index]!.meanings)
          if (typeof meaning === 'string') spelled.add(meaning);
        return read;
      }
      if (use?.atoms.size) {
        return reinterpret(table, column, { type: 'category', known: [...use.atoms] });
      }
      if (!use?.isQuantity) return table;
      if (column.type === 'number' || column.type === 'date')
        return { ...table, warnings: [...table.warnings, ...findMismatch(table, column, use)] };
      const asDates = reinterpret(table, column, { type: 'date' });
      const hasDates = asDates.columns[index]!.meanings.some((meaning) => meaning !== null);
      return hasDates ? asDates : reinterpret(table, column, { type: 'number' });
    }, original);
  });
}

const looksLikeDate = (number: number) =>
  /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\.|$)/.test(String(number));

/** A spreadsheet may save dates as counts of days, which would all fall on one side of a date. */
function findMismatch(table: Table, column: Column, { numbers }: ColumnUse): Problem[] {
  const values = column.meanings.filter((meaning) => typeof meaning === 'number');
  const areSmall = (all: readonly number[]) =>
    all.length > 0 && all.every((each) => each < SMALLEST_DATE);
  const wantsDates = numbers.length > 0 && numbers.every(looksLikeDate);
  if (wantsDates ? !areSmall(values) : column.type !== 'date' || !areSmall(numbers)) return [];
  const [held, wanted] = wantsDates ? ['numbers', 'dates'] : ['dates', 'numbers'];
  const message = `${quoted(column.name)} holds ${held}, and the rules compare it with ${wanted}. Save the column as it was in the training table.`;
  return [{ severity: 'warning', message, place: locateCell(table, column, 0) }];
}
