import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import type { NewEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
import { AnswersSetAside } from './class-events';
import { ClassificationRetracted, Classified, InstancesAdded, InstancesFlagged } from './events';
import {
  identifyInstance,
  findAnswer,
  answersOfOthers,
  type Scope,
  wasShownOutcome,
} from './instance';
import { instanceId, instanceKey, instances } from './instances';
import { readAnswer } from './read-answer';
import { settle } from './settle';

export type Named = Scope & { readonly instance: string };

/** A list is split at this many characters, which is well within the size limit of one event. */
const CHARACTERS_IN_EVENT = 300_000;

/** Splits a long list, so that each part fits into an event. */
export function splitForEvents<Item>(items: readonly Item[]): Item[][] {
  const parts: Item[][] = [];
  let room = 0;
  for (const item of items) {
    const size = JSON.stringify(item).length;
    if (size > room) {
      parts.push([]);
      room = CHARACTERS_IN_EVENT;
    }
    parts.at(-1)!.push(item);
    room -= size;
  }
  return parts;
}

/**
 * Makes the events that add instances, for any decider that raises questions. An existing instance
 * is left as it is.
 */
export function instancesAdded(
  { concept, inquiry }: Scope,
  added: readonly { text: string; reason?: string; label?: string }[],
  source?: string,
): NewEvent[] {
  const withIds = added.map(({ text, reason, label }) => ({
    text,
    reason,
    label,
    id: instanceId(text),
  }));
  return splitForEvents(withIds).map((part) =>
    InstancesAdded.with({ concept, inquiry, source, instances: part }),
  );
}

export const addInstances = defineCommand({
  name: 'AddInstances',
  permission: 'contribute',
  load: (view, input: { concept: string; texts: readonly string[] }) =>
    loadConcept(view, input.concept),
  decide: ({ concept, texts }) =>
    instancesAdded(
      { concept, inquiry: null },
      texts.map((text) => ({ text })),
    ),
});

export async function loadInstance(view: View, input: Named) {
  const [concept, instance] = await Promise.all([
    loadConcept(view, input.concept),
    view.get(instances, instanceKey(input, input.instance)),
  ]);
  return { concept, instance: requireFound(instance, 'such case') };
}

/**
 * Records an answer. A late answer, such as one given offline, is never refused: the queue already
 * limits the places to the overlap, and an extra answer can still raise a dispute. An answer that
 * was `seen` on an earlier version of the case counts too, and flags the case for a reviewer.
 * One whose class has been split meanwhile is recorded and set aside, like the others of that class.
 */
export const classify = defineCommand({
  name: 'Classify',
  permission: 'contribute',
  load: (
    view,
    input: Named & { answer: string; note?: string; seen?: number; guidelines?: number },
  ) => loadInstance(view, input),
  decide(input, { concept, instance }, moment) {
    const member = requireActor(moment);
    const { answer, guidelines, isOutdated } = readAnswer(input, concept, instance, member);
    const note = input.note || undefined;
    const notBlind = wasShownOutcome(instance, member) || undefined;
    const answers = [
      ...answersOfOthers(instance, member),
      ...(isOutdated ? [] : [{ member, answer, position: moment.position }]),
    ];
    const { seen } = input;
    const named = identifyInstance(instance);
    const isStale = !isOutdated && seen !== undefined && seen < (instance.revised ?? 0);
    return [
      Classified.with({ ...named, answer, note, notBlind, seen, guidelines }),
      ...(isOutdated
        ? [
            AnswersSetAside.with({
              ...named,
              inquiry: null,
              instances: [instance.id],
              from: answer,
              member,
            }),
          ]
        : []),
      ...(isStale ? [InstancesFlagged.with({ ...named, instances: [instance.id], seen })] : []),
      ...settle({ ...instance, answers }, concept.workflow),
    ];
  },
});

export const retractClassification = defineCommand({
  name: 'RetractClassification',
  permission: 'contribute',
  load: loadInstance,
  decide(_input: Named, { concept, instance }, moment) {
    const member = requireActor(moment);
    if (!findAnswer(instance, member)) return [];
    return [
      ClassificationRetracted.with({ ...identifyInstance(instance), member }),
      ...settle({ ...instance, answers: answersOfOthers(instance, member) }, concept.workflow),
    ];
  },
});
