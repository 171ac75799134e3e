import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import type { View } from '@/server/workspace/core/view';
import { ClassDescribed } from '@/server/workspace/data/concepts/class-events';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { findRole } from '@/server/workspace/team/members/members';
import { adjudicate } from '../labels/adjudication';
import { maySeeLabel } from '../labels/blindness';
import { identifyInstance } from '../labels/instance';
import { instancesNamed } from '../labels/instances';
import { classNotes, findClassNote } from './class-notes';
import { isExample, loadTopics, requireTopic } from './topics';

interface NamedClass {
  readonly concept: string;
  readonly class: string;
}

async function loadNote(view: View, input: NamedClass) {
  const { holder, topics } = await loadTopics(view, input.concept);
  const topic = requireTopic(holder, topics, input.class);
  const note = findClassNote(await view.get(classNotes, holder.id), topic.value);
  const scope = { concept: topic.concept, inquiry: null };
  const cases = await instancesNamed(view, scope, note.examples);
  // An example that was decided otherwise or sent back to the queue since is dropped with the next edit.
  const examples = cases.filter((one) => isExample(one, topic.label)).map(({ id }) => id);
  const name = holder.group === undefined ? undefined : topic.name;
  return { topic, scope, was: { ...note, examples, concept: holder.id, name } };
}

/** `replaces` is the text that the editor started from. If a colleague has changed it since, nothing is overwritten. */
export const describeClass = defineCommand({
  name: 'DescribeClass',
  permission: 'curate',
  load: (view, input: NamedClass & { description: string; replaces?: string }) =>
    loadNote(view, input),
  decide({ description, replaces }, { was }) {
    if (description === was.description) return [];
    if (replaces !== undefined && replaces !== was.description) {
      const message =
        'A colleague changed this description while you were writing. Read theirs first.';
      throw new PrecedentError('conflict', message);
    }
    return [ClassDescribed.with({ ...was, description })];
  },
});

/** Making a case an example is a reviewer's decision on it, which also takes it out of the queue. */
export const setExample = defineCommand({
  name: 'SetClassExample',
  permission: 'review',
  async load(view, input: NamedClass & { instance: string; isExample: boolean }, actor) {
    const { topic, scope, was } = await loadNote(view, input);
    const ruling = { ...scope, instance: input.instance, label: topic.label };
    const [judged, concept, role] = await Promise.all([
      adjudicate.load(view, ruling, actor),
      loadConcept(view, topic.concept),
      findRole(view, actor),
    ]);
    return { topic, was, judged, concept, role: role! };
  },
  decide(input, { topic, was, judged, concept, role }, moment) {
    const { instance } = judged[0];
    const others = was.examples.filter((id) => id !== instance.id);
    const examples = input.isExample ? [...new Set([...was.examples, instance.id])] : others;
    if (isDeepStrictEqual(examples, was.examples)) return [];
    const described = ClassDescribed.with({ ...was, examples });
    if (!input.isExample) return [described];

    const refuse = (message: string) => new PrecedentError('bad-input', message);
    const isVisible = maySeeLabel({ id: requireActor(moment), role }, concept, instance);
    if (!isVisible || instance.label !== topic.label)
      throw refuse(`An example must be a case that you can see labelled “${topic.name}”.`);
    if (instance.adjudication?.gold)
      throw refuse('A gold case cannot be an example, since annotators are tested on it.');
    if (others.length >= LIMITS.classExamples) {
      const message = `A class has at most ${LIMITS.classExamples} examples. Remove one first.`;
      throw new PrecedentError('too-large', message);
    }
    const ruling = { ...identifyInstance(instance), label: topic.label };
    return [...(instance.adjudication ? [] : adjudicate.decide(ruling, judged, moment)), described];
  },
});
