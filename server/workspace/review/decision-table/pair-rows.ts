/** Tells which earlier row each later row of a decision table came from. */
import { plainSentence } from '@/server/model/wording/sentence';
import type { TableRow } from '@/server/workspace/data/rule-base/table-rows';
import type { LaidOutRule } from './layout';

export interface PairedRow {
  readonly stored: TableRow;
  readonly laidOut: LaidOutRule;
}

/** What a row tests, and how. A rule without cells has only its sentences to go by. */
function listTraits({ cells, rule }: LaidOutRule): string[] {
  if (!cells)
    return rule.conditions.flatMap((one) => [
      plainSentence(one),
      plainSentence(one).replace(/\S+$/, ''),
    ]);
  return cells.flatMap(({ column, text }) => [column, `${column} ${text}`]);
}

/** From 0 to 1. Two rows that differ only in a threshold are at least half alike. */
function measureLikeness(one: PairedRow, other: PairedRow, traits: readonly [string[], string[]]) {
  if (one.stored.name !== undefined && one.stored.name === other.stored.name) return 1;
  const [own, others] = traits;
  const all = Math.max(own.length, others.length);
  const shared = all === 0 ? 1 : own.filter((trait) => others.includes(trait)).length / all;
  if (one.laidOut.outcome === other.laidOut.outcome) return shared;
  return shared === 1 ? 0.9 : 0;
}

/**
 * For each later row, the index of its earlier row or null. Rule numbers settle most pairs. With
 * `isExplicit`, the change has named every rule that it edits. Otherwise the rows that are left
 * are paired by likeness, which affects only what a page marks as changed.
 */
export function pairRows(
  before: readonly PairedRow[],
  after: readonly PairedRow[],
  isExplicit: boolean,
): (number | null)[] {
  const pairs: (number | null)[] = after.map(() => null);
  const taken = new Set<number>();
  function pair(later: number, earlier: number) {
    if (earlier < 0 || pairs[later] !== null || taken.has(earlier)) return;
    pairs[later] = earlier;
    taken.add(earlier);
  }
  const places = new Map(before.map(({ stored }, at) => [stored.rule, at]));
  for (const key of ['rule', 'replaces'] as const)
    after.forEach(({ stored }, at) => stored[key] && pair(at, places.get(stored[key]) ?? -1));

  const [earlierTraits, laterTraits] = [before, after].map((rows) =>
    rows.map(({ laidOut }) => listTraits(laidOut)),
  );
  const candidates = after.flatMap((row, later) =>
    before.flatMap((was, earlier) => {
      if (pairs[later] !== null || taken.has(earlier)) return [];
      if (isExplicit && !row.laidOut.saysNo && !was.laidOut.saysNo) return [];
      const likeness = measureLikeness(row, was, [laterTraits![later]!, earlierTraits![earlier]!]);
      return likeness >= 0.5 ? { later, earlier, likeness } : [];
    }),
  );
  for (const { later, earlier } of candidates.sort((a, b) => b.likeness - a.likeness))
    pair(later, earlier);
  return pairs;
}
