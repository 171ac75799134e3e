/** Sets a concept's wishes, and hands them to a learner. The event is in `data/concepts/wishes.ts`. */
import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import type { Wishes } from '@/server/learn/wishes';
import { listInputs } from '@/server/model/formulas/calculated-columns';
import { findColumn, type Schema } from '@/server/model/schema/schema';
import { spellingKey } from '@/server/model/values/spellings';
import { defineCommand } from '@/server/workspace/core/command';
import type { View } from '@/server/workspace/core/view';
import { className, classSpelled, NO_AND_YES } from '@/server/workspace/data/concepts/classes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import {
  type ConceptWishes,
  loadWishes,
  NO_WISHES,
  numberCosts,
  WishesSet,
} from '@/server/workspace/data/concepts/wishes';
import { loadCalculatedTables } from '@/server/workspace/data/calculated-columns/draft';
import { listImportedTables } from '@/server/workspace/data/tables/imports';

/** The columns that rules for the concept could use. Without a table of its own, that is any column. */
export async function listUsableColumns(view: View, concept: string) {
  const [{ tables }, imported] = await Promise.all([
    loadCalculatedTables(view),
    listImportedTables(view),
  ]);
  const own = imported.filter(({ concepts }) => concepts.includes(concept));
  return tables
    .filter(({ source }) => own.length === 0 || own.some((one) => one.source === source))
    .flatMap(({ source, table }) =>
      table.columns
        .filter(({ role }) => role === 'usable')
        .map(({ predicate, header }) => ({ predicate, header, source, table: table.name })),
    );
}

type UsableColumn = Awaited<ReturnType<typeof listUsableColumns>>[number];

const refuse = (message: string) => new PrecedentError('bad-input', message);

function readClass({ classes }: Concept, spelling: string): string {
  const known = classes ?? NO_AND_YES;
  const found = known.includes(spelling) ? spelling : classSpelled(known, spelling);
  if (found !== undefined) return found;
  throw refuse(
    `There is no class “${spelling}”. The classes are ${known.map(className).join(', ')}.`,
  );
}

function readCosts(concept: Concept, costs: ConceptWishes['costs']): ConceptWishes['costs'] {
  const seen = new Set<string>();
  return costs.map(({ cost, ...given }) => {
    const actual = readClass(concept, given.actual);
    const predicted =
      given.predicted === undefined ? undefined : readClass(concept, given.predicted);
    if (predicted === actual)
      throw refuse(`Answering “${given.actual}” for such a case is no mistake.`);
    if (seen.size === seen.add(JSON.stringify([actual, predicted])).size)
      throw refuse(`One mistake on “${given.actual}” cases is given two costs.`);
    return { actual, ...(predicted !== undefined && { predicted }), cost };
  });
}

/** A header that several tables have names all of those columns. */
function readColumn(columns: readonly UsableColumn[], name: string): string[] {
  if (columns.some(({ predicate }) => predicate === name)) return [name];
  const found = columns.filter(({ header }) => spellingKey(header) === spellingKey(name));
  if (found.length === 0) throw refuse(`There is no column “${name}” that rules could use.`);
  return found.map(({ predicate }) => predicate);
}

/** What is left out stays as it was. Classes and columns may be spelled as people spell them. */
export const setWishes = defineCommand({
  name: 'SetWishes',
  permission: 'curate',
  load: (view, { concept }: { concept: string } & Partial<ConceptWishes>) =>
    Promise.all([
      loadConcept(view, concept),
      loadWishes(view, concept),
      listUsableColumns(view, concept),
    ]),
  decide(given, [concept, was, columns]) {
    const { maxRules = was.maxRules, referBelow = was.referBelow } = given;
    // A column that has left its table stays barred, in case a later import brings it back.
    const ignored = (given.ignoredColumns ?? was.ignoredColumns).flatMap((name) =>
      was.ignoredColumns.includes(name) ? name : readColumn(columns, name),
    );
    const wanted: ConceptWishes = {
      costs: given.costs ? readCosts(concept, given.costs) : was.costs,
      maxRules,
      ignoredColumns: [...new Set(ignored)].sort(),
      referBelow,
    };
    return isDeepStrictEqual(wanted, was)
      ? []
      : [WishesSet.with({ concept: concept.id, ...wanted })];
  },
});

/** A column that is calculated from a barred one is barred too. */
export function toLearnerWishes(
  concept: Concept,
  wanted: ConceptWishes,
  schema: Schema,
): Wishes | undefined {
  if (isDeepStrictEqual(wanted, NO_WISHES)) return undefined;
  const barred = wanted.ignoredColumns.filter((predicate) => findColumn(schema, predicate));
  const derived = schema.tables
    .flatMap(({ columns }) => columns)
    .filter(({ formula }) => formula && barred.some((one) => listInputs(formula, schema).has(one)));
  return {
    costs: numberCosts(concept, wanted),
    maxRules: wanted.maxRules ?? undefined,
    ignoredColumns: [...new Set([...barred, ...derived.map(({ predicate }) => predicate)])],
    referBelow: wanted.referBelow ?? undefined,
  };
}
