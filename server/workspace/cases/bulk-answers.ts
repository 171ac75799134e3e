/**
 * One answer to many cases. Each case gets an ordinary answer that is marked with the bulk answer's
 * id, so labels, agreement and provenance need to know nothing of bulk answers.
 */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { type DecideContext, defineCommand, requireActor } from '@/server/workspace/core/command';
import { type DataOf, defineEvent, type NewEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import { may } from '@/server/workspace/core/roles';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { classify, retractClassification } from '@/server/workspace/labelling/labels/commands';
import { refuseRetired, requireClass } from '@/server/workspace/labelling/labels/read-answer';
import { Classified } from '@/server/workspace/labelling/labels/events';
import { findAnswer, identifyInstance } from '@/server/workspace/labelling/labels/instance';
import { type Instance, instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { noteOutcomesShown } from '@/server/workspace/labelling/labels/outcomes-shown';
import { answerInWords, cases } from '@/server/workspace/labelling/labels/wording';
import { findRole } from '@/server/workspace/team/members/members';
import { addressCases, COLUMN, makeFilter } from './address';

export async function loadNamedCases(view: View, id: string, ids: readonly string[]) {
  const [concept, instances] = await Promise.all([
    loadConcept(view, id),
    instancesNamed(view, { concept: id, inquiry: null }, ids),
  ]);
  return { concept, instances };
}

export const BulkAnswered = defineEvent({
  type: 'BulkAnswered',
  schema: z.object({
    concept: z.string(),
    answer: z.string(),
    instances: z.array(z.string()),
    /** The positions of the member's own earlier answers that it replaces. */
    replaced: z.array(z.int()),
  }),
  describe: ({ concept, answer, instances }, say) =>
    `answered ${answerInWords(answer)} in bulk to ${cases(instances.length)} of ${say.concept(concept)}`,
  link: ({ data: { concept }, position }) =>
    addressCases({ concept, where: [makeFilter(COLUMN.bulk, 'includes', position)] }),
  secret: {
    async from(view, viewer, { data, actor }) {
      if (actor === viewer.id) return false;
      const { concept, instances } = await loadNamedCases(view, data.concept, data.instances);
      return !instances.every((instance) => maySeeLabel(viewer, concept, instance));
    },
    describe: ({ concept, instances }, say) =>
      `answered ${cases(instances.length)} of ${say.concept(concept)} in bulk`,
  },
});

export const BulkAnswerUndone = defineEvent({
  type: 'BulkAnswerUndone',
  schema: z.object({ concept: z.string(), bulk: z.int(), cases: z.int() }),
  describe: (data, say) =>
    `undid the bulk answer of event ${data.bulk}, on ${cases(data.cases)} of ${say.concept(data.concept)}`,
});

interface BulkAnswer {
  readonly id: number;
  readonly answer: string;
  readonly cases: number;
  readonly time: string;
  readonly isUndone: boolean;
}

/** Keyed by concept, member and id. */
export const bulkAnswers: Projection<BulkAnswer> = {
  name: 'bulk-answer',
  folds: [
    on(BulkAnswered, ({ data: { concept, answer, instances }, actor, position: id, time }) =>
      put([concept, actor ?? '', id], {
        id,
        answer,
        cases: instances.length,
        time,
        isUndone: false,
      }),
    ),
    on(BulkAnswerUndone, ({ data, actor }) =>
      update([data.concept, actor ?? '', data.bulk], (was) => ({ ...was, isUndone: true })),
    ),
  ],
};

const LATEST_LISTED = 50;

export const listBulkAnswers = (view: View, concept: string, member: string) =>
  list(view, bulkAnswers, { prefix: [concept, member], descending: true, limit: LATEST_LISTED });

type Given = Pick<DataOf<typeof Classified>, 'answer' | 'note' | 'bulk' | 'guidelines'>;

function answerCase(concept: Concept, instance: Instance, given: Given, moment: DecideContext) {
  const { answer, note, bulk, guidelines } = given;
  const input = { ...identifyInstance(instance), answer, note, guidelines };
  return classify
    .decide(input, { concept, instance }, moment)
    .map((event): NewEvent =>
      event.type === Classified.type
        ? Classified.with({ ...(event.data as DataOf<typeof Classified>), bulk })
        : event,
    );
}

export const answerInBulk = defineCommand({
  name: 'AnswerInBulk',
  permission: 'contribute',
  load: (
    view,
    input: { concept: string; instances: readonly string[]; answer: string; note?: string },
    actor,
  ) =>
    Promise.all([
      loadNamedCases(view, input.concept, input.instances),
      findRole(view, requireActor({ actor })),
    ]),
  decide(input, [{ concept, instances }, role], moment) {
    // Answering a case shows its label, so an annotator could otherwise uncover all of them at once.
    if (!concept.isUnblinded && !(role && may(role, 'audit'))) {
      const message =
        'While blind answering is on, only a reviewer or an owner may answer in bulk.';
      throw new PrecedentError('forbidden', message);
    }
    const member = requireActor(moment);
    const scope = { concept: concept.id, inquiry: null };
    const answer = requireClass(input.answer, scope, concept);
    refuseRetired(answer, scope, concept);
    if (instances.length === 0) return [];
    const given = { answer, note: input.note, bulk: moment.position };
    return [
      BulkAnswered.with({
        concept: concept.id,
        answer,
        instances: instances.map(({ id }) => id),
        replaced: instances.flatMap((instance) => findAnswer(instance, member)?.position ?? []),
      }),
      ...instances.flatMap((instance) => answerCase(concept, instance, given, moment)),
    ];
  },
});

/** Brings back the answers that a bulk answer replaced. A case that was answered again since is left alone. */
export const undoBulkAnswer = defineCommand({
  name: 'UndoBulkAnswer',
  permission: 'contribute',
  async load(view, { concept, bulk }: { concept: string; bulk: number }, actor) {
    const [own, events] = await Promise.all([
      view.get(bulkAnswers, [concept, requireActor({ actor }), bulk]),
      view.events([bulk]),
    ]);
    const { isUndone } = requireFound(own, `bulk answer ${bulk} of yours`);
    const { data } = events.filter((event) => BulkAnswered.is(event))[0]!;
    const [named, replaced] = await Promise.all([
      loadNamedCases(view, concept, data.instances),
      view.events(data.replaced),
    ]);
    return { ...named, isUndone, replaced: replaced.filter((event) => Classified.is(event)) };
  },
  decide({ bulk }, { concept, instances, isUndone, replaced }, moment) {
    if (isUndone) return [];
    const member = requireActor(moment);
    // An earlier answer is read by the classes of its own day, which may have changed since.
    const earlier = new Map(
      replaced.map(({ data }) => [data.instance, { ...data, guidelines: data.guidelines ?? 0 }]),
    );
    const standing = instances.filter((instance) => findAnswer(instance, member)?.bulk === bulk);
    // The member has seen these cases' labels and outcomes, so a later answer is not blind.
    const reopened = standing.map(({ id }) => id).filter((id) => !earlier.has(id));
    return [
      BulkAnswerUndone.with({ concept: concept.id, bulk, cases: standing.length }),
      ...standing.flatMap((instance) => {
        const before = earlier.get(instance.id);
        return before
          ? answerCase(concept, instance, before, moment)
          : retractClassification.decide(identifyInstance(instance), { concept, instance }, moment);
      }),
      ...noteOutcomesShown(concept.id, member, reopened),
    ];
  },
});
