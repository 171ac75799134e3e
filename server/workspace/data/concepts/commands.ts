import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import type { DataOf } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { newClasses } from './classes';
import { loadConcept, concepts, declaredIfNew, guidelines } from './concepts';
import {
  ClassesAdded,
  type ConceptDeclared,
  GuidelinesSet,
  SupervisionStarted,
  type Workflow,
  WorkflowSet,
} from './events';

const loadNamedConcept = (view: View, input: { concept: string }) =>
  loadConcept(view, input.concept);

export const declareConcept = defineCommand({
  name: 'DeclareConcept',
  permission: 'curate',
  load: (view, input: DataOf<typeof ConceptDeclared>) => view.get(concepts, input.concept),
  decide: (input, known) => declaredIfNew(known, input),
});

export const addClass = defineCommand({
  name: 'AddClass',
  permission: 'curate',
  load: (view, input: { concept: string; name: string }) => loadNamedConcept(view, input),
  decide({ concept, name }, { classes: known }) {
    if (!known) throw new PrecedentError('bad-input', 'A yes-or-no concept has no other classes.');
    const classes = newClasses(known, [name]);
    return classes.length > 0 ? [ClassesAdded.with({ concept, classes })] : [];
  },
});

/** Labels follow a new overlap or policy in a job, since there may be very many. */
export const setWorkflow = defineCommand({
  name: 'SetWorkflow',
  permission: 'curate',
  load: (view, input: { concept: string } & Partial<Workflow>) => loadNamedConcept(view, input),
  decide(input, { id: concept, workflow }) {
    const given = Object.entries(input).filter(([, value]) => value !== undefined);
    const event = WorkflowSet.with({ concept, ...workflow, ...Object.fromEntries(given) });
    return isDeepStrictEqual(event.data, { concept, ...workflow }) ? [] : [event];
  },
});

export const setGuidelines = defineCommand({
  name: 'SetGuidelines',
  permission: 'curate',
  load: (view, input: DataOf<typeof GuidelinesSet>) =>
    Promise.all([view.get(guidelines, input.concept), loadNamedConcept(view, input)]),
  decide: (input, [was = '']) => (was === input.guidelines ? [] : [GuidelinesSet.with(input)]),
});

/** There is no way back, since what has been seen cannot be unseen. */
export const supervise = defineCommand({
  name: 'Supervise',
  permission: 'review',
  load: loadNamedConcept,
  decide({ concept }: { concept: string }, { supervisors }, moment) {
    const member = requireActor(moment);
    return supervisors.includes(member) ? [] : [SupervisionStarted.with({ concept, member })];
  },
});
