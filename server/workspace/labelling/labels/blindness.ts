import { type Concept, concepts } from '@/server/workspace/data/concepts/concepts';
import type { EventType, Narrator, RecordedEvent } from '@/server/workspace/core/event';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { View } from '@/server/workspace/core/view';
import { findAnswer, type Instance, isQueued, type Scope, wasShownOutcome } from './instance';
import { instanceId, instanceKey, instances } from './instances';

/** Whether the queue offers this member anything of the concept. */
export function classifies(viewer: Viewer, concept: Concept): boolean {
  return may(viewer.role, 'contribute') && !concept.supervisors.includes(viewer.id);
}

function mayStillBeAsked(viewer: Viewer, concept: Concept, instance: Instance): boolean {
  if (!classifies(viewer, concept) || findAnswer(instance, viewer.id)) return false;
  if (instance.adjudication?.gold) return !may(viewer.role, 'audit');
  const hasRoom = instance.answers.length < concept.workflow.overlap;
  return isQueued(instance) && (hasRoom || (instance.assignees ?? []).includes(viewer.id));
}

/**
 * The one rule for who sees the answers to a case, its label, and what rules predict for it.
 * Nobody does while they may still be asked it, whatever their role. An annotator sees only the
 * cases that they have answered, since any other may yet be made gold or be given more answers.
 * Nothing is hidden in a concept that has turned blindness off.
 */
export function maySeeLabel(viewer: Viewer, concept: Concept, instance: Instance): boolean {
  if (concept.isUnblinded) return true;
  if (mayStillBeAsked(viewer, concept, instance)) return false;
  const isOwn = findAnswer(instance, viewer.id) !== undefined;
  return isOwn || may(viewer.role, 'audit') || instance.inquiry !== null;
}

/**
 * The one exception: a reviewer or an owner who has had a case decided may read its decisions,
 * since the log already says that their answer will not be blind. The answers of others stay hidden.
 */
export function maySeeOutcome(viewer: Viewer, concept: Concept, instance: Instance): boolean {
  const hasSeen = may(viewer.role, 'audit') && wasShownOutcome(instance, viewer.id);
  return hasSeen || maySeeLabel(viewer, concept, instance);
}

/** For a case that may not be in the queue at all, in which case there is nothing to hide. */
export async function maySeeCase(
  view: View,
  viewer: Viewer,
  scope: Scope,
  text: string,
  maySee = maySeeLabel,
) {
  const [concept, instance] = await Promise.all([
    view.get(concepts, scope.concept),
    view.get(instances, instanceKey(scope, instanceId(text))),
  ]);
  return !concept || !instance || maySee(viewer, concept, instance);
}

/** Whether the event came of someone else's answer, so that its actor tells who answered. */
export const namesOtherAnswerer = (viewer: Viewer, { actor, cause }: RecordedEvent): boolean =>
  actor !== viewer.id && /Classif|InBulk|BulkAnswer/.test(cause.command);

/**
 * Where a concept hides names, History does not tell an annotator who gave which answer. Those who
 * may audit still read the whole log.
 */
export async function hidesAnswerer(view: View, viewer: Viewer, event: RecordedEvent) {
  if (may(viewer.role, 'audit') || !namesOtherAnswerer(viewer, event)) return false;
  const { concept } = event.data as Partial<Scope>;
  return concept !== undefined && (await view.get(concepts, concept))?.workflow.hideNames === true;
}

/** Gives an event about one instance a blind form. Events cannot do it: this reads their fold. */
export function blinded<Data extends Scope & { text: string }>(
  type: EventType<Data>,
  did: string,
): EventType<Data> {
  return {
    ...type,
    secret: {
      from: async (view, viewer, { data, actor }) =>
        actor !== viewer.id && !(await maySeeCase(view, viewer, data, data.text)),
      describe: ({ concept }: Data, say: Narrator) => `${did} a case of ${say.concept(concept)}`,
    },
  };
}

/** Gives an event that may hold imported labels a blind form, which says the same in words. */
export function withLabelsHidden<Data extends Pick<Scope, 'concept'>>(
  type: EventType<Data>,
  holdsLabels: (data: Data) => boolean,
) {
  const secret: EventType<Data>['secret'] = {
    from: async (view, { role }, { data }) =>
      !may(role, 'audit') &&
      holdsLabels(data) &&
      !(await view.get(concepts, data.concept))?.isUnblinded,
    describe: (data, say) => type.describe(data, say),
  };
  return { ...type, secret };
}

/**
 * Gives a blind form to an event that lists the cases of one class. The list says how each of them
 * was answered, so it is only for those who are asked about none.
 */
export function withCasesHidden<Data extends Pick<Scope, 'concept'>>(type: EventType<Data>) {
  const secret: EventType<Data>['secret'] = {
    async from(view, viewer, { data }) {
      const concept = await view.get(concepts, data.concept);
      return concept !== undefined && !concept.isUnblinded && classifies(viewer, concept);
    },
    describe: ({ concept }, say) =>
      `caused cases of ${say.concept(concept)} to follow the change of classes`,
  };
  return { ...type, secret };
}
