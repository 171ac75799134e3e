/** Reads new tables for printed rules: by the schema that is printed with them, as far as it goes. */
import type { Clause } from '@/server/logic/term';
import { inferColumnUses } from '@/server/model/schema/infer-from-rules';
import type { TableSchema } from '@/server/model/schema/schema';
import { readTableBySchema, reportUnreadable, type KnownColumn } from '../table/by-schema';
import { conformToRules, findRulePredicates } from '../table/conform';
import { deriveRowNoun } from '../table/joins';
import { layOut } from '../table/layout';
import { mapTables, type Mapping } from '../table/mapping';
import { matchHeaders } from '../table/match-headers';
import { buildTable } from '../table/read';
import type { Column, Grid, Table, TableOptions } from '../table/table';

/** The first file holds the cases. Any other is the table of its name, or else of its headers. */
function pairTables(
  grids: readonly Grid[],
  schemas: readonly TableSchema[],
  options: TableOptions,
) {
  const joined = schemas.slice(1);
  const byName = grids.map((grid, index) =>
    index === 0
      ? schemas[0]
      : joined.find((schema) => deriveRowNoun(schema) === deriveRowNoun(grid)),
  );
  const free = new Set(joined.filter((schema) => !byName.includes(schema)));
  return grids.map((grid, index) => {
    if (byName[index] || free.size === 0) return byName[index];
    const { columns } = layOut(grid, options.headerLine, options.headerRows);
    const found = [...free].find((schema) => {
      const { idColumn, matches } = matchHeaders(columns, schema);
      return matches.length === schema.columns.length && (idColumn || schema.idColumn === null);
    });
    if (found) free.delete(found);
    return found;
  });
}

export function readForRules(
  grids: readonly Grid[],
  options: TableOptions,
  rules: readonly Clause[],
  schemas: readonly TableSchema[],
): { mapping: Mapping; tables: Table[] } {
  const paired = pairTables(grids, schemas, options);
  const readings = grids.map((grid, index) => {
    const schema = paired[index];
    if (!schema) return { table: buildTable(grid, options), known: [], idColumn: undefined };
    const { table, known, idColumn } = readTableBySchema(grid, schema, options);
    const warnings = [...table.warnings, ...reportUnreadable(known)];
    return { table: { ...table, name: schema.name, warnings }, known, idColumn };
  });

  // Two categories that a rule matches with each other are spelled alike by `conformToRules`.
  const uses = inferColumnUses(rules);
  const isMatched = ({ schema, column }: KnownColumn) =>
    column.type === 'category' && !schema.keepsSpellings && uses.get(schema.predicate)?.isMatched;
  const known = readings.flatMap((reading) => reading.known).filter((one) => !isMatched(one));
  const predicates = new Map(known.map(({ column, schema }) => [column, schema.predicate]));
  const tables = conformToRules(
    readings.map(({ table }) => table),
    rules,
    predicates,
  );

  const links = new Map<Column, string>();
  for (const { column, schema } of known) if (schema.link) links.set(column, schema.link);
  // Ids matter only where rows are linked. Otherwise a blank or a repeated one does no harm.
  const keys = new Map<Table, string | null>();
  const areLinked = links.size > 0 || schemas.length > 1;
  for (const [index, { idColumn }] of readings.entries()) {
    const { sameRowsAs } = paired[index] ?? {};
    if (idColumn && sameRowsAs) links.set(idColumn, sameRowsAs);
    if (areLinked && idColumn) keys.set(tables[index]!, idColumn.name);
  }

  const usedAsLinks = new Set<Column>();
  const settled = new Set(predicates.values());
  for (const [index, names] of findRulePredicates(tables, rules).entries()) {
    for (const [at, column] of tables[index]!.columns.entries()) {
      const use =
        predicates.has(column) || settled.has(names[at]!) ? undefined : uses.get(names[at]!);
      if (use) predicates.set(column, names[at]!);
      if (use?.isLink) usedAsLinks.add(column);
    }
  }
  return { mapping: mapTables(tables, { keys, links, usedAsLinks, predicates }), tables };
}
