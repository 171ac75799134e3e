/** A concept's set-up. The boxes of a group share theirs, so each command acts on all of them. */
import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import type { DataOf } from '@/server/workspace/core/event';
import { loadConcept, concepts, declaredIfNew, guidelines } from './concepts';
import {
  type ConceptDeclared,
  GuidelinesSet,
  SupervisionStarted,
  type Workflow,
  WorkflowSet,
} from './events';
import { loadWithGroup } from './groups';

export const declareConcept = defineCommand({
  name: 'DeclareConcept',
  permission: 'curate',
  load: (view, input: DataOf<typeof ConceptDeclared>) => view.get(concepts, input.concept),
  decide: (input, known) => declaredIfNew(known, input),
});

/** Labels follow a new overlap or policy in a job, since there may be very many. */
export const setWorkflow = defineCommand({
  name: 'SetWorkflow',
  permission: 'curate',
  load: (view, input: { concept: string } & Partial<Workflow>) =>
    loadWithGroup(view, input.concept),
  decide(input, all) {
    const given = Object.entries(input).filter(([, value]) => value !== undefined);
    return all.flatMap(({ id: concept, workflow }) => {
      const event = WorkflowSet.with({ ...workflow, ...Object.fromEntries(given), concept });
      return isDeepStrictEqual(event.data, { concept, ...workflow }) ? [] : [event];
    });
  },
});

/** `replaces` is the text that the editor started from. If a colleague has changed it since, nothing is overwritten. */
export const setGuidelines = defineCommand({
  name: 'SetGuidelines',
  permission: 'curate',
  async load(view, input: DataOf<typeof GuidelinesSet> & { replaces?: string }) {
    const { id, group: holder = id } = await loadConcept(view, input.concept);
    return { holder, was: (await view.get(guidelines, holder)) ?? '' };
  },
  decide({ guidelines: text, replaces }, { holder, was }) {
    if (text === was) return [];
    if (replaces !== undefined && replaces !== was) {
      const message =
        'A colleague changed the guidelines while you were writing. Read theirs first.';
      throw new PrecedentError('conflict', message);
    }
    return [GuidelinesSet.with({ concept: holder, guidelines: text })];
  },
});

/** There is no way back, since what has been seen cannot be unseen. */
export const supervise = defineCommand({
  name: 'Supervise',
  permission: 'review',
  load: (view, input: { concept: string }) => loadWithGroup(view, input.concept),
  decide(_, all, moment) {
    const member = requireActor(moment);
    return all
      .filter(({ supervisors }) => !supervisors.includes(member))
      .map(({ id }) => SupervisionStarted.with({ concept: id, member }));
  },
});
