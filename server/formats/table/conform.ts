import type { Problem } from '@/server/errors';
import type { Clause } from '@/server/logic/term';
import { inferColumnUses, type ColumnUse } from '@/server/model/schema/infer-from-rules';
import { isQuantity } from '@/server/model/schema/schema';
import { USUAL_CENTURY_START } from '@/server/model/values/dates';
import type { ColumnReading } from './columns';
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
  const predicates = findRulePredicates(tables, rules);
  // Columns that are matched with each other must spell each value alike, also one that is new.
  const spelled = new Set(
    [...uses.values()].flatMap(({ atoms, isMatched }) => (isMatched ? [...atoms] : [])),
  );
  return tables.map((original, position) => {
    const names = predicates[position]!;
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
      const earlier = findEarlierReading(column, use);
      if (earlier) return reinterpret(table, column, earlier);
      if (isQuantity(column.type))
        return { ...table, warnings: [...table.warnings, ...findMismatch(table, column, use)] };
      const asDates = reinterpret(table, column, { type: 'date' });
      const hasDates = asDates.columns[index]!.meanings.some((meaning) => meaning !== null);
      return hasDates ? asDates : reinterpret(table, column, { type: 'number' });
    }, original);
  });
}

/** For each table, the predicate of each column. Earlier versions numbered `age<40` and `age>40`. */
export function findRulePredicates(tables: readonly Table[], rules: readonly Clause[]): string[][] {
  const uses = inferColumnUses(rules);
  const [current, numbered] = [true, false].map((spellsSymbols) => {
    const taken = new Set<string>();
    return tables.map((table, position) =>
      predicateNames(table, position === 0 ? '' : deriveRowNoun(table), taken, spellsSymbols),
    );
  }) as [string[][], string[][]];
  const countUsed = (names: string[][]) => names.flat().filter((name) => uses.has(name)).length;
  return countUsed(numbered) > countUsed(current) ? numbered : current;
}

/** Earlier versions kept counts of days as numbers, and read every year of two digits as 1969 to 2068. */
function findEarlierReading(column: Column, { numbers }: ColumnUse): ColumnReading | undefined {
  const { serialDates, centuryStart } = column;
  if (serialDates && numbers.some((number) => number < SMALLEST_DATE)) return { type: 'number' };
  if (centuryStart === undefined || centuryStart >= USUAL_CENTURY_START) return undefined;
  const isBeyond = numbers.some((number) => number >= (centuryStart + 100) * 10_000);
  return isBeyond ? { type: 'date', centuryStart: USUAL_CENTURY_START } : undefined;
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
