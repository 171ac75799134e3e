import { sha256 } from '@/server/workspace/core/content';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { encodeKey, type Key } from '@/server/workspace/core/key';
import {
  type EntryChange,
  changesBy,
  on,
  type Projection,
  update,
  upsert,
  withFields,
} from '@/server/workspace/core/projection';
import { list, type View } from '@/server/workspace/core/view';
import { identifyImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { AnswersRenamed, AnswersSetAside, renameAnswers, setAnswersAside } from './class-events';
import * as events from './events';
import {
  answersOfOthers,
  findAnswer,
  getFactsVersion,
  mergeAnswers,
  type Instance,
  isPresent,
  isQueued,
  keepColumnsOnly,
  type Scope,
  scopeKey,
  listTakers,
} from './instance';

export type { Answer, Instance, Scope } from './instance';

/**
 * Hashes a case's text into its id. The text must be as `writeTerm` prints it, so that one case has
 * one id.
 */
export function instanceId(text: string): string {
  return sha256(text).slice(0, 16);
}

export function instanceKey(scope: Scope, id: string): Key {
  return [...scopeKey(scope), id];
}

/**
 * The queue has a separate part for each set of takers, the members who already hold a place in a
 * case. A member's next case is thus found without skipping those that they have answered, and
 * changing the overlap moves nothing.
 */
export const queuePrefix = (scope: Scope, takers: readonly string[]) =>
  [...scopeKey(scope), 'queue', takers.join('.')] as const;

export const goldPrefix = (scope: Scope) => [...scopeKey(scope), 'gold'] as const;

/**
 * Within one priority, an inquiry's questions keep their order. Cases are ordered by id, which is a
 * hash and so is random.
 */
function placeInQueue(instance: Instance): Key | undefined {
  if (instance.adjudication?.gold && !instance.removed) return goldPrefix(instance);
  if (!isQueued(instance)) return undefined;
  const { priority = 0, inquiry, added } = instance;
  const rank = instance.expedited ? 0 : instance.requested ? 1 : Number.MAX_SAFE_INTEGER - priority;
  return [...queuePrefix(instance, listTakers(instance)), rank, inquiry === null ? 0 : added];
}

function amend(scope: Scope, id: string, fields: (was: Instance) => Partial<Instance>) {
  return update<Instance>(instanceKey(scope, id), (was) => withFields(was, fields(was)));
}

function amendAll(
  data: Scope & { instances: readonly string[] },
  fields: (was: Instance) => Partial<Instance>,
): EntryChange<Instance>[] {
  return data.instances.map((id) => amend(data, id, fields));
}

/** A flag is recorded before the new version, so at this position the facts were the earlier ones. */
function findLastJudgement(instance: Instance): number {
  const { answers, imported, adjudication } = instance;
  const positions = [...answers, imported, adjudication].map((one) => one?.position ?? 0);
  return Math.max(getFactsVersion(instance), ...positions);
}

/** Reasons go with their answer, so they outlast only an amendment that keeps the answer. */
function findStandingReasons(instance: Instance, member: string, answer: string) {
  const earlier = findAnswer(instance, member);
  return earlier?.answer === answer ? earlier.reasons : undefined;
}

const UNFLAGGED = { flagged: false, judgedAt: undefined };

export const instances: Projection<Instance> = {
  name: 'instance',
  version: 5,
  index: placeInQueue,
  folds: [
    on(events.InstancesAdded, ({ data: { instances: added, source = '', ...scope }, position }) =>
      added.map(({ label, ...named }) =>
        upsert<Instance>(instanceKey(scope, named.id), (was) => {
          if (was?.withdrawn || was?.removed) return { ...was, withdrawn: false, removed: false };
          const unlabelled = withFields(withFields(scope, named), { added: position, answers: [] });
          if (was || label === undefined)
            return was ?? withFields(unlabelled, { label: null, settled: null });
          const imported = { label, source, position };
          return withFields(unlabelled, { label, settled: position, imported });
        }),
      ),
    ),
    on(events.InstancesWithdrawn, ({ data }) => amendAll(data, () => ({ withdrawn: true }))),
    on(events.InstancesRemoved, ({ data }) => amendAll(data, () => ({ removed: true }))),
    on(events.InstancesFlagged, ({ data }) =>
      amendAll(data, (was) => ({
        flagged: true,
        challenge: data.challenge,
        judgedAt: Math.min(was.judgedAt ?? Infinity, data.seen ?? findLastJudgement(was)),
      })),
    ),
    on(events.InstancesRevised, ({ data, position }) =>
      amendAll(data, ({ answers }) => ({
        revised: position,
        answers: answers.map((one) =>
          one.reasons ? { ...one, reasons: keepColumnsOnly(one.reasons) } : one,
        ),
      })),
    ),
    on(events.AnswersImported, ({ data, position }) =>
      data.answers.map(({ id, annotator, answer }) => {
        const member = identifyImportedAnnotator(annotator);
        const given = { member, answer, source: data.source, position };
        return amend(data, id, (was) => ({ answers: mergeAnswers(was, [given]) }));
      }),
    ),
    on(events.InstancesExpedited, ({ data: { instances: sent, ...scope }, position }) =>
      sent.map((named) =>
        upsert<Instance>(instanceKey(scope, named.id), (was) => ({
          ...(was ?? {
            ...scope,
            ...named,
            added: position,
            answers: [],
            label: null,
            settled: null,
          }),
          ...{ expedited: true, withdrawn: false, removed: false },
        })),
      ),
    ),
    on(events.InstancesRequested, ({ data }) => amendAll(data, () => ({ requested: true }))),
    on(events.InstancesAssigned, ({ data }) =>
      amendAll(data, ({ assignees = [] }) => ({ assignees: [...assignees, data.member] })),
    ),
    on(events.InstancesUnassigned, ({ data }) =>
      amendAll(data, ({ assignees = [] }) => ({
        assignees: assignees.filter((member) => member !== data.member),
      })),
    ),
    on(events.LabelsImported, ({ data, position }) =>
      data.labels.map(({ id, label }) =>
        amend(data, id, () => ({
          imported: label === null ? undefined : { label, source: data.source, position },
        })),
      ),
    ),
    on(events.QueueRanked, ({ data }) =>
      data.ranks.map(({ id, priority, reason }) => amend(data, id, () => ({ priority, reason }))),
    ),
    on(events.OutcomesShown, ({ data }) =>
      amendAll(data, ({ shownTo = [] }) => ({ shownTo: [...new Set([...shownTo, data.member])] })),
    ),
    on(events.Classified, ({ data, actor, position }) =>
      amend(data, data.instance, (was) => ({
        answers: [
          ...answersOfOthers(was, actor),
          {
            member: actor ?? '',
            answer: data.answer,
            note: data.note,
            notBlind: data.notBlind,
            bulk: data.bulk,
            reasons: findStandingReasons(was, actor ?? '', data.answer),
            guidelines: data.guidelines,
            position,
          },
        ],
      })),
    ),
    on(events.ReasonsGiven, ({ data, actor }) =>
      amend(data, data.instance, ({ answers }) => {
        const reasons = data.reasons.length > 0 ? data.reasons : undefined;
        return {
          answers: answers.map((one) => (one.member === actor ? { ...one, reasons } : one)),
        };
      }),
    ),
    on(events.ClassificationRetracted, ({ data }) =>
      amend(data, data.instance, (was) => {
        const answers = answersOfOthers(was, data.member);
        const isJudged = answers.length > 0 || was.imported || was.adjudication;
        return was.flagged && !isJudged ? { answers, ...UNFLAGGED } : { answers };
      }),
    ),
    on(events.Adjudicated, ({ data: { label, note, gold, ...data }, actor, position }) =>
      amend(data, data.instance, () => ({
        adjudication: label === null ? undefined : { label, by: actor, note, gold, position },
        ...UNFLAGGED,
      })),
    ),
    on(AnswersRenamed, ({ data }) => amendAll(data, (was) => renameAnswers(was, data))),
    on(AnswersSetAside, ({ data }) => amendAll(data, (was) => setAnswersAside(was, data))),
    on(events.DisputeChanged, ({ data }) =>
      amend(data, data.instance, () => ({ disputed: data.disputed })),
    ),
    on(events.LabelChanged, ({ data, position }) =>
      amend(data, data.instance, ({ answers, adjudication, imported }) => ({
        label: data.label,
        settled: position,
        quorum: data.label === null || adjudication || imported ? undefined : answers.length,
      })),
    ),
  ],
};

/**
 * Loads all of a scope's instances, labelled or not. There may be very many, so use it only in
 * tasks.
 */
export async function loadInstances(view: View, scope: Scope): Promise<Instance[]> {
  return (await list(view, instances, { prefix: scopeKey(scope) })).filter(isPresent);
}

/** Those of the named instances that exist, in one query. */
export async function instancesNamed(view: View, scope: Scope, ids: readonly string[]) {
  const all = await Promise.all(ids.map((id) => view.get(instances, instanceKey(scope, id))));
  return all.filter((instance) => instance !== undefined);
}

/** The ids of a scope's instances that some events change. */
export function idsChangedBy(recorded: readonly RecordedEvent[], scope: Scope): string[] {
  const prefix = encodeKey(scopeKey(scope));
  const changes = recorded.flatMap((event) => changesBy(instances.folds, event));
  const own = changes.filter(({ key }) => key.startsWith(prefix));
  return [...new Set(own.map(({ key }) => key.slice(prefix.length, -1)))];
}
