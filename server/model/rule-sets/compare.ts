/** Whether two foundations mean the same, and where they differ. */
import { hash } from 'node:crypto';
import { describeColumn, listColumns } from './columns';
import { findReach, type FixedPredicate, type Foundation } from './rule-set';

/** The part of a foundation that can change an outcome, given which concepts have definitions. */
function findInUse(foundation: Foundation, definitions: ReadonlySet<string>) {
  const { predicates } = findReach(foundation, definitions);
  const used = new Set(predicates.map(({ predicate }) => predicate));
  const columns = listColumns(foundation.schema).filter((one) => used.has(`${one.predicate}/2`));
  return {
    predicates: new Map(predicates.map((one) => [`${one.predicate} ${one.isOwn}`, one])),
    columns: new Map(columns.map((column) => [column.predicate, column])),
    concepts: new Map(foundation.checkedAgainst.map((one) => [one.concept, one.release])),
  };
}

/** An approval is bound to this digest. */
export function digestFoundation(foundation: Foundation, definitions: ReadonlySet<string>): string {
  const { predicates, columns, concepts } = findInUse(foundation, definitions);
  const lines = [
    ...[...predicates].map(([key, { fingerprint }]) => ['predicate', key, fingerprint]),
    ...[...columns].map(([key, column]) => ['column', key, describeColumn(column)]),
    ...[...concepts].map((entry) => ['concept', ...entry]),
  ];
  return hash(
    'sha256',
    lines
      .map((line) => JSON.stringify(line))
      .sort()
      .join('\n'),
    'hex',
  );
}

/** One thing on either side of a change. A side is undefined where the rules do not reach it. */
export interface Pair<Item> {
  readonly before: Item | undefined;
  readonly after: Item | undefined;
}

function pairUp<Item>(before: ReadonlyMap<string, Item>, after: ReadonlyMap<string, Item>) {
  const keys = [...new Set([...after.keys(), ...before.keys()])];
  return keys.map((key) => ({ key, before: before.get(key), after: after.get(key) }));
}

export function pairFoundations(
  before: Foundation,
  after: Foundation,
  definitions: ReadonlySet<string>,
) {
  const [was, now] = [findInUse(before, definitions), findInUse(after, definitions)];
  return {
    predicates: pairUp<FixedPredicate>(was.predicates, now.predicates),
    columns: pairUp(was.columns, now.columns),
    concepts: pairUp(was.concepts, now.concepts),
  };
}
