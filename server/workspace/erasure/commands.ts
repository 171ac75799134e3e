import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import { listFilledParts } from '@/server/workspace/core/erasable';
import { CasesErased, ContentErased } from '@/server/workspace/core/erasure-events';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { defineTask } from '@/server/workspace/core/task';
import { list, type View } from '@/server/workspace/core/view';
import { concepts, DEFAULT_WORKFLOW } from '@/server/workspace/data/concepts/concepts';
import { SourceRemoved, SourceSaved } from '@/server/workspace/data/sources/events';
import { TestCaseRemoved, testCases } from '@/server/workspace/decisions/test-cases/test-cases';
import { InquiryClosed } from '@/server/workspace/inquiries/inquiry/events';
import { inquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { LearningFailed } from '@/server/workspace/inquiries/learning/events';
import { learningRuns, PENDING } from '@/server/workspace/inquiries/learning/runs';
import { splitForEvents } from '@/server/workspace/labelling/labels/commands';
import { InstancesRemoved } from '@/server/workspace/labelling/labels/events';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { settle } from '@/server/workspace/labelling/labels/settle';
import { catalogue } from '@/server/workspace/registry';
import { nameDestroyed } from './destruction';
import { type ErasurePlan, planErasure } from './plan';
import { readEvents, TraceFinder } from './sweep';

interface ErasureRequest {
  readonly concept: string;
  readonly ids: readonly string[];
}

export const prepareErasure = defineTask({
  name: 'prepare-erasure',
  lane: 'files',
  run: (view, request: ErasureRequest) => planErasure(view, catalogue, request),
});

export const previewErasure = defineTask({
  name: 'preview-erasure',
  lane: 'files',
  async run(view, request: ErasureRequest) {
    const { traces, erased, remaining } = await planErasure(view, catalogue, request);
    return { ids: [...traces.ids], erased: [...erased], remaining: [...remaining] };
  },
});

/** Whether something has happened since a plan was made that it would have had to take in. */
async function isOutdated(view: View, { position, traces }: ErasurePlan) {
  const finder = new TraceFinder(traces);
  function concerns(event: RecordedEvent): boolean {
    const type = catalogue.typeOf(event);
    if (ContentErased.is(event) || SourceRemoved.is(event)) return true;
    if ((type.contents?.(event.data) ?? []).length > 0) return true;
    return listFilledParts(type, event.data).some((part) => finder.concerns(event, part));
  }
  for await (const events of readEvents(view, position)) if (events.some(concerns)) return true;
  return false;
}

const ENDED_BY_ERASURE = 'Cases were erased while it was learning. Learn again.';

export const eraseCases = defineCommand({
  name: 'EraseCases',
  permission: 'manage',
  contents: ({ revisions }: ErasurePlan & { reason: string }) =>
    revisions.map(({ schema }) => schema),
  // A new schema may be the very one that an earlier revision loses.
  destroys: ({ destroyed, revisions }) =>
    destroyed.filter(({ hash }) => !revisions.some(({ schema }) => schema.hash === hash)),
  async load(view, plan) {
    const [outdated, cases, tests, ended, pending] = await Promise.all([
      isOutdated(view, plan),
      Promise.all(
        plan.removed.map((scope) =>
          Promise.all([
            instancesNamed(view, scope, scope.instances),
            view.get(concepts, scope.concept),
          ]),
        ),
      ),
      Promise.all(plan.tests.map(({ concept, test }) => view.get(testCases, [concept, test]))),
      Promise.all(plan.inquiries.map((id) => view.get(inquiries, id))),
      list(view, learningRuns, { indexed: true, prefix: PENDING }),
    ]);
    return { outdated, cases, tests, ended, pending };
  },
  decide(plan, { outdated, cases, tests, ended, pending }) {
    if (outdated) {
      const message =
        'More was stored about these cases while the erasure was prepared. Nothing was erased. Try again.';
      throw new PrecedentError('conflict', message);
    }
    const { concept, ids } = plan.traces;
    const removals = plan.removed.flatMap(({ concept, inquiry, instances }, at) => {
      const [known, own] = cases[at]!;
      // The text of an inquiry's question is erased, so no new event may repeat it.
      const labelled = inquiry === null ? known : [];
      return [
        ...splitForEvents(instances).map((some) =>
          InstancesRemoved.with({ concept, inquiry, instances: some }),
        ),
        ...labelled.flatMap((one) =>
          settle({ ...one, removed: true }, own?.workflow ?? DEFAULT_WORKFLOW),
        ),
      ];
    });
    return [
      CasesErased.with({
        concept,
        ids,
        reason: plan.reason,
        erased: plan.erased,
        remaining: plan.remaining,
      }),
      ...nameDestroyed(plan),
      ...plan.revisions.map(({ data }) => SourceSaved.with(data)),
      ...removals,
      ...tests.flatMap((test) =>
        test ? TestCaseRemoved.with({ concept: test.concept, test: test.id }) : [],
      ),
      // A learner that is running has read the rows, and would write their values into its result.
      ...pending.map(({ concept, inquiry, id: run }) =>
        LearningFailed.with({ concept, inquiry, run, message: ENDED_BY_ERASURE }),
      ),
      ...ended.flatMap((one) =>
        one?.open ? InquiryClosed.with({ concept: one.concept, inquiry: one.id }) : [],
      ),
    ];
  },
});
