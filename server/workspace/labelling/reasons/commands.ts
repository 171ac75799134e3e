import { PrecedentError } from '@/server/errors';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import type { NewEvent } from '@/server/workspace/core/event';
import { classify, loadInstance, type Named } from '../labels/commands';
import { ReasonsGiven } from '../labels/events';
import {
  type AnswerReason,
  findAnswer,
  getFactsVersion,
  type Instance,
  keepColumnsOnly,
} from '../labels/instance';
import { dropRepeats, isSameReason } from './pointing';

interface GivenReasons {
  readonly reasons: readonly AnswerReason[];
  /** The version of the case in which the indexes of the words were counted. */
  readonly countedIn?: number;
}

function recordReasons(instance: Instance, given: GivenReasons): NewEvent {
  const { concept, inquiry, id } = instance;
  const { reasons, countedIn = Infinity } = given;
  const distinct = dropRepeats(reasons);
  return ReasonsGiven.with({
    ...{ concept, inquiry, instance: id },
    reasons: countedIn < getFactsVersion(instance) ? keepColumnsOnly(distinct) : distinct,
  });
}

/** Replaces the reasons for the member's present answer. An empty list takes them back. */
export const explainClassification = defineCommand({
  name: 'ExplainClassification',
  permission: 'contribute',
  load: (view, input: Named & GivenReasons) => loadInstance(view, input),
  decide(input, { instance }, moment) {
    const answer = findAnswer(instance, requireActor(moment));
    // The answer was set aside by a split while its reasons were on their way.
    if (!answer && instance.setAside?.some(({ by }) => by === moment.actor)) return [];
    if (!answer) throw new PrecedentError('conflict', 'Answer this case before you say why.');
    const had = answer.reasons ?? [];
    const isUnchanged =
      had.length === input.reasons.length &&
      had.every((one, at) => isSameReason(one, input.reasons[at]!));
    return isUnchanged ? [] : [recordReasons(instance, input)];
  },
});

type Answering = Parameters<typeof classify.decide>[0];

/** An answer and its reasons in one step, so that a script needs only one request. */
export const classifyWithReasons = defineCommand({
  name: 'ClassifyWithReasons',
  permission: 'contribute',
  load: (view, input: Answering & GivenReasons, actor) => classify.load(view, input, actor),
  decide: (input, state, moment) => [
    ...classify.decide(input, state, moment),
    recordReasons(state.instance, input),
  ],
});
