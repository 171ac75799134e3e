import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import { defineCommand, type DecideContext } from '@/server/workspace/core/command';
import type { NewEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { classify, instancesAdded, loadInstance, type Named } from './commands';
import { Adjudicated } from './events';
import { identifyInstance, type Instance } from './instance';
import { instanceId, instanceKey, instances } from './instances';
import { refuseRetired, requireClass } from './read-answer';
import { settle } from './settle';
import { loadProgress } from './tallies';

interface Ruling {
  /** Null takes a decision back, and leaves the case to the policy again. */
  readonly label: string | null;
  readonly note?: string;
  readonly gold?: boolean;
}

function ruled(
  instance: Instance,
  workflow: Workflow,
  ruling: Ruling,
  moment: DecideContext,
): NewEvent[] {
  const { label, gold = false } = ruling;
  const note = ruling.note || undefined;
  const adjudication =
    label === null ? undefined : { label, gold, by: moment.actor, position: moment.position };
  return [
    Adjudicated.with({ ...identifyInstance(instance), label, note, gold }),
    ...settle({ ...instance, adjudication }, workflow),
  ];
}

/** The position of the latest answer, decision or change of facts, by which a stale page is recognised. */
export function getInstanceVersion({ answers, adjudication, revised = 0 }: Instance): number {
  return Math.max(revised, adjudication?.position ?? 0, ...answers.map(({ position }) => position));
}

export const adjudicate = defineCommand({
  name: 'Adjudicate',
  permission: 'review',
  load: (view, input: Named & Ruling & { seen?: number }) =>
    Promise.all([loadInstance(view, input), loadProgress(view, input)]),
  decide(input, [{ concept, instance }, { gold }], moment) {
    if (input.seen !== undefined && input.seen !== getInstanceVersion(instance)) {
      throw new PrecedentError(
        'conflict',
        'This case was answered, decided or changed meanwhile. Look at it again.',
      );
    }
    if (input.label === null && !instance.adjudication && !instance.flagged) return [];
    if (input.gold && instance.inquiry !== null) {
      throw new PrecedentError('bad-input', "An inquiry's question cannot be a gold case.");
    }
    if (input.gold && !instance.adjudication?.gold && gold >= LIMITS.goldCases) {
      throw new PrecedentError(
        'too-large',
        `A concept has at most ${LIMITS.goldCases} gold cases.`,
      );
    }
    const label = input.label === null ? null : requireClass(input.label, instance, concept);
    if (label !== null) refuseRetired(label, instance, concept, instance.label);
    return ruled(instance, concept.workflow, { ...input, label }, moment);
  },
});

interface Case {
  readonly concept: string;
  /**
   * The case, as `writeTerm` prints it. For a concept with classes, the class argument is left out.
   */
  readonly text: string;
}

async function loadCase(view: View, { concept: id, text }: Case) {
  const scope = { concept: id, inquiry: null };
  const [concept, known] = await Promise.all([
    loadConcept(view, id),
    view.get(instances, instanceKey(scope, instanceId(text))),
  ]);
  const fresh = {
    ...scope,
    id: instanceId(text),
    text,
    added: 0,
    answers: [],
    label: null,
    settled: null,
  };
  return {
    concept,
    instance: known ?? fresh,
    adding: known ? [] : instancesAdded(scope, [{ text }]),
  };
}

/** Answers a case that need not be in the queue, as when a reviewer marks one as wrongly covered. */
export const classifyCase = defineCommand({
  name: 'ClassifyCase',
  permission: 'contribute',
  load: (view, input: Case & { answer: string; note?: string }) => loadCase(view, input),
  decide: (input, state, moment) => [
    ...state.adding,
    ...classify.decide({ ...input, ...identifyInstance(state.instance) }, state, moment),
  ],
});

/** Puts one case into the queue, with the reason for asking it. */
export const queueCase = defineCommand({
  name: 'QueueCase',
  permission: 'contribute',
  load: (view, input: Case & { reason?: string }) => loadCase(view, input),
  decide: ({ text, reason }, { instance, adding }) =>
    adding.length > 0 ? instancesAdded(instance, [{ text, reason }]) : [],
});
