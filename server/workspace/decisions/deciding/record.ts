import { PrecedentError } from '@/server/errors';
import { isUndecided } from '@/server/runtime/outcome';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import { CasesErased } from '@/server/workspace/core/erasure-events';
import type { View } from '@/server/workspace/core/view';
import { lastChange } from '@/server/workspace/data/sources/sources';
import { splitForEvents } from '@/server/workspace/labelling/labels/commands';
import { InstancesExpedited } from '@/server/workspace/labelling/labels/events';
import {
  noteOutcomesShown,
  showOutcomes,
} from '@/server/workspace/labelling/labels/outcomes-shown';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';
import { placeCases, type PlacedCase } from '../referrals/placing';
import type { NewDecision } from './decide';
import type { Decided } from './decisions';
import { DecisionMade } from './events';

const getConcept = (decided: readonly Decided[]) => decided[0]?.concept ?? '';

/** The cases whose outcome a member learns. A referral tells them nothing. */
export const listShown = (decided: readonly Decided[]) => ({
  concept: getConcept(decided),
  texts: decided.filter(({ outcome }) => !isUndecided(outcome)).map((one) => one.case),
});

/** A case that has a label already cannot be checked blind, but its label does answer a referral. */
function describeQueueing({ outcome }: Decided, placed?: PlacedCase): Decided['queued'] {
  if (!placed) return undefined;
  const wasLabelled = placed.instance?.label != null || undefined;
  if (isUndecided(outcome)) return { why: 'referral', case: placed.text, wasLabelled };
  return wasLabelled ? undefined : { why: 'spot-check', case: placed.text };
}

/** The reasons of a decision that an erasure has overtaken would put the erased values back into the log. */
async function refuseOvertaken(view: View, decided: readonly Decided[]): Promise<void> {
  const position = (await view.get(lastChange, 'erasure')) ?? 0;
  const earlier = decided.filter(({ basis }) => basis < position);
  if (earlier.length === 0) return;
  const ids = new Set(
    (await view.events([position])).flatMap((event) =>
      CasesErased.is(event) ? event.data.ids : [],
    ),
  );
  if (earlier.some((one) => ids.has(readCaseId(one.case))))
    throw new PrecedentError(
      'conflict',
      'A case was erased while it was being decided. Nothing was logged.',
    );
}

/**
 * Logs decisions, which are all of one concept, and sends referrals and spot checks to the queue.
 * The decisions come first and stand side by side in the log.
 */
export const recordDecisions = defineCommand({
  name: 'RecordDecisions',
  permission: 'contribute',
  load: (view, decided: readonly NewDecision[], actor) =>
    Promise.all([
      showOutcomes.load(view, listShown(decided), actor),
      placeCases(
        view,
        getConcept(decided),
        decided.map(({ forTeam }) => forTeam),
      ),
      refuseOvertaken(view, decided),
    ]),
  decide(decided, [known, { placed, keeping }], moment) {
    const concept = getConcept(decided);
    const made = decided.map((one, index) => ({
      ...one,
      queued: describeQueueing(one, placed[index]),
    }));
    const sent = new Map<string, PlacedCase>();
    const checked: string[] = [];
    made.forEach(({ queued }, index) => {
      const one = placed[index];
      if (!one || !queued || queued.wasLabelled) return;
      if (!one.instance?.expedited || one.instance.removed) sent.set(one.id, one);
      if (queued.why === 'spot-check' && !one.instance) checked.push(one.id);
    });
    const named = [...sent.values()].map(({ id, text }) => ({ id, text }));
    return [
      ...made.map((one) => DecisionMade.with(one)),
      ...keeping,
      ...splitForEvents(named).map((instances) =>
        InstancesExpedited.with({ concept, inquiry: null, instances }),
      ),
      ...showOutcomes.decide(listShown(decided), known, moment),
      ...noteOutcomesShown(concept, requireActor(moment), checked),
    ];
  },
});
