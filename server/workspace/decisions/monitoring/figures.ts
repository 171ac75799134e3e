/** Turns counts into the figures that every table of the monitor shows. */
import { z } from 'zod';
import { estimateShare } from '@/server/learn/evaluate/intervals';
import { isUndecided } from '@/server/runtime/outcome';
import { countOutcomes, measureDecisions, type PricedConcept } from '../outcomes/quality';
import type { Count, CountKind } from './tallies';

const estimate = z.object({ value: z.number(), low: z.number(), high: z.number() });

const accuracy = z
  .object({ cases: z.int(), right: z.int(), share: estimate, costPerCase: estimate })
  .nullable()
  .describe('With 95% intervals. Null where no such case has an answer yet.');
export type Accuracy = z.infer<typeof accuracy>;

export const figuresSchema = z.object({
  decisions: z.int(),
  outcomes: z.array(z.object({ outcome: z.string(), count: z.int(), share: estimate })),
  referred: z.int().describe('Decisions that the rules left to a person.'),
  spotChecks: accuracy,
  reports: accuracy,
  challenges: accuracy,
});
export type Figures = z.infer<typeof figuresSchema>;

export const sumCounts = (counts: readonly { count: number }[]): number =>
  counts.reduce((sum, { count }) => sum + count, 0);

export const selectKind = <Item extends Count>(counts: readonly Item[], kind: CountKind) =>
  counts.filter((one) => one.kind === kind);

/** The cases of one kind that the rules decided and that have an answer to compare with. */
export const selectCompared = <Item extends Count>(counts: readonly Item[], kind: CountKind) =>
  selectKind(counts, kind).filter(({ outcome, answer }) => answer !== '' && !isUndecided(outcome));

function measureAccuracy(
  concept: PricedConcept,
  counts: readonly Count[],
  kind: CountKind,
): Accuracy {
  const compared = selectCompared(counts, kind);
  if (compared.length === 0) return null;
  const { cases, correct, costPerCase } = measureDecisions(concept, compared, true);
  const cost = { value: costPerCase!.value, ...costPerCase!.interval! };
  return { cases, right: correct, share: estimateShare(correct, cases), costPerCase: cost };
}

export function computeFigures(concept: PricedConcept, counts: readonly Count[]): Figures {
  const decided = selectKind(counts, 'decided');
  const decisions = sumCounts(decided);
  return {
    decisions,
    outcomes: countOutcomes(decided).map((one) => ({
      ...one,
      share: estimateShare(one.count, decisions),
    })),
    referred: sumCounts(decided.filter(({ outcome }) => isUndecided(outcome))),
    spotChecks: measureAccuracy(concept, counts, 'spot-check'),
    reports: measureAccuracy(concept, counts, 'report'),
    challenges: measureAccuracy(concept, counts, 'challenge'),
  };
}

/** Keeps the order in which each key first occurs. */
export function groupBy<Item, Key>(
  items: readonly Item[],
  getKey: (item: Item) => Key,
): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(getKey(item));
    if (group) group.push(item);
    else groups.set(getKey(item), [item]);
  }
  return [...groups];
}
