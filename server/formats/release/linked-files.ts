/** The tables that `precedent decide` is given beside the table of cases. They are held in memory. */
import { PrecedentError, type Problem } from '@/server/errors';
import { atom, type Clause, compound } from '@/server/logic/term';
import { findMainTable } from '@/server/model/conditions/list-subjects';
import { hasFacts, type TableSchema } from '@/server/model/schema/schema';
import { slugify } from '@/server/model/values/headers';
import { readFactValues } from '@/server/model/values/read-value';
import { openConcept, type ReleasedConcept } from '@/server/runtime/open-release';
import type { PackedConcept, ReleaseData } from '@/server/runtime/release-data';
import { getRowValues, readTableBySchema, refuseUnreadable } from '../table/by-schema';
import { getCellText, type Grid, type TableOptions } from '../table/table';

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** A file stands for the table whose name is in its own, or else for the only one that has its columns. */
function findLinkedTable(
  grid: Grid,
  tables: readonly TableSchema[],
  options: TableOptions,
): TableSchema {
  const named = tables.filter(({ name }) =>
    `_${slugify(grid.name)}_`.includes(`_${slugify(name)}_`),
  );
  const fitting = (named.length > 0 ? named : tables).filter(
    (table) => named.length === 1 || readTableBySchema(grid, table, options).absent.length === 0,
  );
  if (fitting.length === 1) return fitting[0]!;
  if (tables.length === 0)
    throw refuse(`These rules read no linked table, so leave out ${grid.file}.`);
  const names = tables.map(({ name }) => name).join(', ');
  throw refuse(
    `It is not clear which table ${grid.file} is. Name the file after one of: ${names}.`,
  );
}

function readLinkedFacts(grid: Grid, table: TableSchema, options: TableOptions, needsIds: boolean) {
  const reading = readTableBySchema(grid, table, options);
  const { idColumn, known, absent } = reading;
  const lacking = [
    ...(needsIds && !idColumn ? [table.idColumn] : []),
    ...absent.map((one) => one.header),
  ];
  if (lacking.length > 0)
    throw refuse(`${grid.file} lacks a column for ${lacking.join(', ')}, which the rules consult.`);
  refuseUnreadable(known);
  const idFormat = { header: table.idColumn ?? '', type: 'id', idPrefix: table.idPrefix } as const;
  const facts = reading.table.lines.flatMap((line, row) => {
    const [id = atom(`${table.noun} on line ${line} of ${grid.name}`)] =
      needsIds && idColumn ? readFactValues(idFormat, getCellText(idColumn, row)) : [];
    return known.flatMap((column) =>
      getRowValues(column, row).map((value): Clause => ({
        head: compound(column.schema.predicate, [id, value]),
        body: [],
      })),
    );
  });
  return { facts, warnings: reading.table.warnings };
}

/**
 * A file's rows take the place of any that the release holds for its table. A table that the rules
 * read must be in one or the other, since a case would otherwise seem to have no linked rows.
 */
export function openWithLinkedFiles(
  data: ReleaseData,
  concept: PackedConcept,
  grids: readonly Grid[],
  options: TableOptions,
): ReleasedConcept & { warnings: Problem[] } {
  const { schema } = concept;
  const reached = new Map(
    concept.predicates.map((at) => [data.predicates[at]!.predicate, data.predicates[at]!]),
  );
  const own = schema.tables[concept.table ?? -1];
  const tables = schema.tables
    .filter(
      (table) =>
        !table.inferred && (!own || findMainTable(schema, table) !== findMainTable(schema, own)),
    )
    .map((table) => ({
      ...table,
      columns: table.columns.filter(
        (one) => hasFacts(one) && !one.formula && reached.has(`${one.predicate}/2`),
      ),
    }))
    .filter(({ columns }) => columns.length > 0);
  const given = grids.map((grid) => ({ grid, table: findLinkedTable(grid, tables, options) }));
  const lacking = tables.filter(
    (table) =>
      !given.some((one) => one.table === table) &&
      table.columns.some(({ predicate }) => reached.get(`${predicate}/2`)!.isLeftOut),
  );
  if (lacking.length > 0) {
    const names = lacking.map(({ name }) => name).join(' and ');
    throw refuse(
      `The rules read the linked rows of ${names}. Name a file of them after the table of cases.`,
    );
  }

  const isLinkedTo = ({ name, sameRowsAs }: TableSchema) =>
    sameRowsAs !== undefined ||
    schema.tables.some(
      (other) =>
        other.sameRowsAs === name ||
        other.columns.some(({ link, predicate }) => link === name && reached.has(`${predicate}/2`)),
    );
  const read = given.map(({ grid, table }) =>
    readLinkedFacts(grid, table, options, isLinkedTo(table)),
  );
  const replaced = given.flatMap(({ table }) =>
    table.columns.map(({ predicate }) => `${predicate}/2`),
  );
  const opened = openConcept(data, concept, (knowledge) =>
    knowledge.withoutClauses(replaced).withClauses(read.flatMap(({ facts }) => facts)),
  );
  return { ...opened, warnings: read.flatMap(({ warnings }) => warnings) };
}
