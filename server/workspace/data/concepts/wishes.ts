/** What a team wants of a concept's rules: costs, a cap, columns not to use, and how sure to be. */
import { z } from 'zod';
import { buildCostMatrix, type MistakeCost } from '@/server/learn/wishes';
import { LIMITS } from '@/server/limits';
import { formatCount } from '@/server/counts';
import { defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { ClassRenamed, ClassSplit } from './class-events';
import { className, NO_AND_YES } from './classes';
import type { Concept } from './concepts';

const text = z.string().max(1000);

export const conceptWishes = z.object({
  costs: z
    .array(
      z.object({
        actual: text.describe('The case’s true class, or yes or no.'),
        predicted: text.optional().describe('The wrong answer. Left out, it is any wrong answer.'),
        cost: z.number().positive().max(LIMITS.mistakeCost),
      }),
    )
    .max(LIMITS.mistakeCosts)
    .describe('Any mistake that is not listed costs 1.'),
  maxRules: z.int().min(1).max(LIMITS.proposalRules).nullable().describe('Besides the default.'),
  ignoredColumns: z
    .array(text)
    .max(LIMITS.tableColumns)
    .describe('The columns that no learned rule may use, by their predicates.'),
  referBelow: z
    .number()
    .gt(0)
    .max(1)
    .nullable()
    .describe('A rule that is right less often than this asks a person.'),
});
export type ConceptWishes = z.infer<typeof conceptWishes>;

export const NO_WISHES: ConceptWishes = {
  costs: [],
  maxRules: null,
  ignoredColumns: [],
  referBelow: null,
};

/** One phrase for each wish. `nameColumn` gives the header of a predicate, where that is at hand. */
export function describeWishes(
  { costs, maxRules, ignoredColumns, referBelow }: ConceptWishes,
  nameColumn = (predicate: string) => predicate.replaceAll('_', ' '),
): string[] {
  return [
    ...costs.map(({ actual, predicted, cost }) =>
      predicted === undefined
        ? `getting a “${className(actual)}” case wrong costs ${cost}`
        : `taking a “${className(actual)}” case for “${className(predicted)}” costs ${cost}`,
    ),
    maxRules !== null && `at most ${formatCount(maxRules, 'rule')}`,
    ignoredColumns.length > 0 && `no use of ${ignoredColumns.map(nameColumn).join(', ')}`,
    referBelow !== null &&
      `a person decides where a rule is right less than ${Number((100 * referBelow).toFixed(4))}% of the time`,
  ].filter((phrase) => phrase !== false);
}

export const WishesSet = defineEvent({
  type: 'WishesSet',
  schema: conceptWishes.extend({ concept: z.string() }),
  describe: ({ concept, ...wishes }, say) =>
    `set what the team wants of the rules for ${say.concept(concept)}: ${describeWishes(wishes).join('; ') || 'no costs or limits'}`,
  link: ({ data }) => `/inquiries/new?concept=${encodeURIComponent(data.concept)}`,
});

type Costs = ConceptWishes['costs'];

/**
 * Gives each cost of one class to the classes that take its place. A mistake between two classes
 * that have become one is no mistake any more, and of two costs for one mistake the higher stays.
 */
function moveCosts(costs: Costs, from: string, into: readonly string[]): Costs {
  const replace = (name: string) => (name === from ? into : [name]);
  const moved = new Map<string, Costs[number]>();
  for (const { cost, ...mistake } of costs) {
    for (const actual of replace(mistake.actual)) {
      for (const predicted of mistake.predicted ? replace(mistake.predicted) : [undefined]) {
        const key = JSON.stringify([actual, predicted]);
        if (actual === predicted || (moved.get(key)?.cost ?? 0) >= cost) continue;
        moved.set(key, { actual, ...(predicted !== undefined && { predicted }), cost });
      }
    }
  }
  return [...moved.values()];
}

const followClass = (concept: string, from: string, into: readonly string[]) =>
  update<ConceptWishes>(concept, (was) => ({ ...was, costs: moveCosts(was.costs, from, into) }));

export const wishes: Projection<ConceptWishes> = {
  name: 'wishes',
  version: 2,
  folds: [
    on(WishesSet, ({ data: { concept, ...wanted } }) => put(concept, wanted)),
    on(ClassRenamed, ({ data: { concept, from, to } }) => followClass(concept, from, [to])),
    on(ClassSplit, ({ data: { concept, from, added } }) =>
      followClass(concept, from, [from, ...added]),
    ),
  ],
};

export async function loadWishes(view: View, concept: string): Promise<ConceptWishes> {
  return (await view.get(wishes, concept)) ?? NO_WISHES;
}

/** The costs with their classes as the learners number them. */
export function numberCosts(
  { classes }: Pick<Concept, 'classes'>,
  { costs }: ConceptWishes,
): MistakeCost[] {
  const labels = classes ?? NO_AND_YES;
  return costs
    .map(({ actual, predicted, cost }) => ({
      actual: labels.indexOf(actual),
      ...(predicted !== undefined && { predicted: labels.indexOf(predicted) }),
      cost,
    }))
    .filter(({ actual, predicted = 0 }) => actual >= 0 && predicted >= 0);
}

/** The names of a concept's classes and the costs of its mistakes, as `reportQuality` takes them. */
export async function loadStakes(view: View, concept: Pick<Concept, 'id' | 'classes'>) {
  const classes = (concept.classes ?? NO_AND_YES).map(className);
  const costs = numberCosts(concept, await loadWishes(view, concept.id));
  return { classes, costs: buildCostMatrix(classes.length, costs) };
}
