/** Each of these changes the classes and all their cases in one transaction. */
import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import type { View } from '@/server/workspace/core/view';
import { isRetired } from '@/server/workspace/data/concepts/class-changes';
import {
  ClassesReordered,
  ClassRenamed,
  ClassRetired,
  ClassSplit,
} from '@/server/workspace/data/concepts/class-events';
import { quoteClass } from '@/server/workspace/data/concepts/classes';
import { ClassesAdded } from '@/server/workspace/data/concepts/events';
import { AnswersRenamed, AnswersSetAside } from '../labels/class-events';
import { splitForEvents } from '../labels/commands';
import { recordSettlement, settle } from '../labels/settle';
import { type AffectedCase, findCasesOfClass, findRenamedCases } from './affected-cases';
import { prepareSettling } from './merged-outcome';
import {
  loadClassGround,
  planAddition,
  planOrder,
  planRename,
  planRetirement,
  planSplit,
} from './plan';

const loadGround = (view: View, { concept }: { concept: string }) => loadClassGround(view, concept);

const splitIds = (cases: readonly AffectedCase[]) =>
  splitForEvents(cases.map(({ before }) => before.id));

export const addClass = defineCommand({
  name: 'AddClass',
  permission: 'curate',
  load: loadGround,
  decide({ concept, name }: { concept: string; name: string }, ground) {
    const classes = planAddition(ground, [name]);
    return classes.length > 0 ? [ClassesAdded.with({ concept, classes })] : [];
  },
});

interface Rename {
  readonly concept: string;
  readonly from: string;
  readonly to: string;
  /** Whether the person expects a merge. If it is given, the other outcome is refused. */
  readonly merge?: boolean;
}

/** Renaming to an existing class merges the two, which can end disputes and so give labels. */
export const renameClass = defineCommand({
  name: 'RenameClass',
  permission: 'curate',
  async load(view, input: Rename) {
    const ground = await loadGround(view, input);
    const change = planRename(ground, input);
    const cases = change ? await findRenamedCases(view, change) : [];
    const settleMerged = await prepareSettling(view, input.concept, ground.concept.workflow);
    return { change, cases, settleMerged };
  },
  decide({ merge }, { change, cases, settleMerged }) {
    if (!change) return [];
    if (merge !== undefined && merge !== change.merged) {
      throw new PrecedentError(
        'conflict',
        change.merged
          ? `There is a class ${quoteClass(change.to)} already. Merge the two, or choose another name.`
          : `There is no class ${quoteClass(change.to)} to merge into.`,
      );
    }
    return [
      ClassRenamed.with(change),
      ...splitIds(cases).map((instances) =>
        AnswersRenamed.with({ ...change, inquiry: null, instances }),
      ),
      ...(change.merged ? cases : []).flatMap(({ after }) =>
        recordSettlement(after, settleMerged(after)),
      ),
    ];
  },
});

export const retireClass = defineCommand({
  name: 'RetireClass',
  permission: 'curate',
  load: loadGround,
  decide(input: { concept: string; class: string; retired: boolean }, ground) {
    const change = planRetirement(ground, input);
    const isSo = isRetired(ground.concept, change.class) === change.retired;
    return isSo ? [] : [ClassRetired.with(change)];
  },
});

export const reorderClasses = defineCommand({
  name: 'ReorderClasses',
  permission: 'curate',
  load: loadGround,
  decide({ concept, order }: { concept: string; order: readonly string[] }, ground) {
    const classes = planOrder(ground, order);
    const isSo = isDeepStrictEqual(classes, ground.concept.classes);
    return isSo ? [] : [ClassesReordered.with({ concept, classes })];
  },
});

/** Nobody can tell from an answer which part was meant, so the cases of the class are asked again. */
export const splitClass = defineCommand({
  name: 'SplitClass',
  permission: 'curate',
  async load(view, input: { concept: string; from: string; into: readonly string[] }) {
    const ground = await loadGround(view, input);
    const change = planSplit(ground, input);
    const cases = await findCasesOfClass(view, change);
    return { change, cases, workflow: ground.concept.workflow };
  },
  decide: (_, { change, cases, workflow }) => [
    ClassSplit.with(change),
    ...splitIds(cases).map((instances) =>
      AnswersSetAside.with({ ...change, inquiry: null, instances }),
    ),
    ...cases.flatMap(({ after }) => settle(after, workflow)),
  ],
});
