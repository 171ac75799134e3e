/**
 * Finds the tables in plain Prolog. A predicate is a column if it has two arguments, if ground facts
 * alone define it, and if it gives each thing at most one value. Columns about the same things make
 * a table, and a column whose values are the things of a table is a link to it.
 */
import { isScoped } from '@/server/logic/scoped-names';
import type { Constants } from '@/server/logic/facts/constants';
import type { FactRelation } from '@/server/logic/facts/relation';
import { isFactBlock, type Source } from '@/server/logic/knowledge/source';
import { observeValues, sampleValues } from './profile';
import { findArgumentColumn, hasFacts, holdsDates } from './schema';
import type { ColumnSchema, Schema, TableSchema } from './schema';

/** This many values are tried, to tell whether two arguments are about the same things. */
const VALUES_TRIED = 32;

/** The blocks of a predicate's facts, or undefined if it has a rule or a fact with a variable. */
export function collectBlocks(sources: readonly Source[], predicate: string) {
  const parts = sources.flatMap((source) => source.parts.get(predicate) ?? []);
  return parts.every(isFactBlock) ? parts.map(({ facts }) => facts) : undefined;
}

const isAbout = (facts: FactRelation, value: number) => facts.index(0).rowsOf(value).length > 0;

const overlaps = new WeakMap<FactRelation, WeakMap<FactRelation, boolean>>();

function shareSubjects(one: FactRelation, other: FactRelation): boolean {
  const [small, large] = one.size < other.size ? [one, other] : [other, one];
  if (!overlaps.has(small)) overlaps.set(small, new WeakMap());
  const known = overlaps.get(small)!;
  if (!known.has(large)) {
    known.set(
      large,
      small.columns[0]!.some((value) => isAbout(large, value)),
    );
  }
  return known.get(large)!;
}

/** Whether facts of two arguments give each thing at most one value. */
function givesOneValue(blocks: readonly FactRelation[]): boolean {
  return blocks.every(
    (facts, at) =>
      facts.index(0).distinct === facts.size &&
      !blocks.slice(0, at).some((earlier) => shareSubjects(facts, earlier)),
  );
}

interface Group {
  readonly table: TableSchema;
  readonly blocks: FactRelation[];
}

function findGroup(
  constants: Constants,
  groups: readonly Group[],
  blocks: readonly FactRelation[],
  position: number,
): Group | undefined {
  const tried = sampleValues(constants, blocks[0]!, position).subarray(0, VALUES_TRIED);
  return groups.find((group) =>
    group.blocks.some((facts) => tried.some((value) => isAbout(facts, value))),
  );
}

/** The tables of the plain Prolog in the sources, beside those that are `declared` already. */
export function inferTables(sources: readonly Source[], declared: Schema): TableSchema[] {
  const constants = sources[0]?.constants;
  const predicates = new Set(sources.flatMap(({ parts }) => [...parts.keys()]));
  const candidates = [...predicates].flatMap((predicate) => {
    if (
      !predicate.endsWith('/2') ||
      isScoped(predicate) ||
      findArgumentColumn(declared, { predicate, position: 1 })
    )
      return [];
    const blocks = collectBlocks(sources, predicate);
    return blocks?.length && givesOneValue(blocks) ? [{ predicate, blocks }] : [];
  });
  if (!constants || candidates.length === 0) return [];

  const imported = declared.tables.map((table) => ({
    table,
    blocks: table.columns
      .filter(hasFacts)
      .flatMap(({ predicate }) => collectBlocks(sources, `${predicate}/2`) ?? []),
  }));
  const groups: (Group & { columns: ColumnSchema[] })[] = [];
  const placed = candidates.map(({ predicate, blocks }) => {
    const found = findGroup(constants, groups, blocks, 0);
    let group = groups.find((one) => one === found);
    if (!group) {
      const same = findGroup(constants, imported, blocks, 0)?.table;
      const columns: ColumnSchema[] = [];
      const table = {
        name: predicate,
        noun: same?.noun ?? 'case',
        idColumn: null,
        ...(same && { sameRowsAs: same.name, idPrefix: same.idPrefix }),
        columns,
        inferred: true,
      };
      groups.push((group = { table, columns, blocks: [] }));
    }
    group.blocks.push(...blocks);
    return { predicate, blocks, group };
  });

  for (const { predicate, blocks, group } of placed) {
    const name = predicate.slice(0, -2);
    const areDates = holdsDates(declared, { predicate, position: 1 });
    const observed = observeValues(constants, blocks, 1, areDates);
    const to =
      observed.type === 'category'
        ? findGroup(constants, [...imported, ...groups], blocks, 1)?.table
        : undefined;
    const link = to && ({ type: 'id', link: to.name, idPrefix: to.idPrefix } as const);
    group.columns.push({ header: name, predicate: name, role: 'usable', ...observed, ...link });
  }
  return groups.map(({ table }) => table);
}
