/** The guidelines as people read them, today or in an earlier version. */
import { plainSentence } from '@/server/model/wording/sentence';
import { defineTask, UNWATCHED } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { getGuidelinesVersion, guidelines } from '@/server/workspace/data/concepts/concepts';
import { describeCases } from '../labels/cards';
import { instancesNamed } from '../labels/instances';
import { readCaseId } from '../labels/wording';
import { classNotes, findClassNote } from './class-notes';
import { isExample, loadTopics, requireTopic } from './topics';

/** Without a `version`, today's. */
export async function readGuidelines(view: View, input: { concept: string; version?: number }) {
  const today = await loadTopics(view, input.concept);
  const latest = getGuidelinesVersion(today.holder);
  const { version = latest } = input;
  const then =
    version === latest
      ? view
      : view.at(
          requireFound(
            today.holder.versions?.[version - 1],
            `version ${version} of the guidelines`,
          ),
        );
  const { holder, topics } = then === view ? today : await loadTopics(then, today.holder.id);
  const [text = '', notes] = await Promise.all([
    then.get(guidelines, holder.id),
    then.get(classNotes, holder.id),
  ]);
  const classes = topics.map(async (topic) => {
    const { description, examples } = findClassNote(notes, topic.value);
    const scope = { concept: topic.concept, inquiry: null };
    const [asThen, asToday] = await Promise.all(
      [then, view].map((one) => instancesNamed(one, scope, examples)),
    );
    // An earlier version must not give away the class of a case that is being asked again today.
    const isSettled = (id: string) =>
      asToday!.some((one) => one.id === id && one.label !== null && isExample(one, one.label));
    const shown = asThen!.filter((one) => isExample(one, topic.label) && isSettled(one.id));
    return { ...topic, description, examples: shown.map(({ id }) => id) };
  });
  return { version, latest, text, classes: await Promise.all(classes) };
}

/** The events that made the versions, the newest first. */
export async function listGuidelineEvents(view: View, concept: string, limit: number) {
  const { versions = [] } = (await loadTopics(view, concept)).holder;
  const events = await view.events(versions.slice(-limit));
  return events
    .map((event) => ({ event, version: versions.indexOf(event.position) + 1 }))
    .reverse();
}

const VALUES_SHOWN = 6;

/** The example cases of one class, with today's values. The guidelines hold only their ids. */
export const describeExamples = defineTask({
  name: 'describe-examples',
  async run(view, input: { concept: string; class: string; version?: number }) {
    const [{ classes }, { holder }] = await Promise.all([
      readGuidelines(view, input),
      loadTopics(view, input.concept),
    ]);
    const { value } =
      classes.find((one) => one.value === input.class) ??
      requireTopic(holder, classes, input.class);
    const { concept, examples } = classes.find((one) => one.value === value)!;
    const cases = await instancesNamed(view, { concept, inquiry: null }, examples);
    const texts = cases.map(({ text }) => text);
    const descriptions = await describeCases.run(view, { concept, texts }, UNWATCHED);
    return cases.map(({ id, text }, at) => {
      const { fields, facts } = descriptions[at]!;
      const values = [
        ...fields.flatMap(({ name, value }) => (value === null ? [] : [{ name, value }])),
        ...facts.map((fact) => ({ name: '', value: plainSentence(fact) })),
      ];
      return { id, concept, name: readCaseId(text), values: values.slice(0, VALUES_SHOWN) };
    });
  },
});
