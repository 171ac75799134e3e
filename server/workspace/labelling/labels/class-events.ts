/** What a change of classes does to the answers that people have given. */
import { z } from 'zod';
import { type DataOf, defineEvent } from '@/server/workspace/core/event';
import { quoteClass } from '@/server/workspace/data/concepts/classes';
import type { Instance, SetAside } from './instance';
import { cases } from './wording';

const ofCases = { concept: z.string(), inquiry: z.null(), instances: z.array(z.string()) };

/** In these cases, every answer, label and decision that said `from` says `to` from now on. */
export const AnswersRenamed = defineEvent({
  type: 'AnswersRenamed',
  schema: z.object({ ...ofCases, from: z.string(), to: z.string() }),
  describe: ({ concept, from, to, instances }, say) =>
    `caused ${quoteClass(from)} to read ${quoteClass(to)} in ${cases(instances.length)} of ${say.concept(concept)}`,
});

/**
 * The class `from` was split, so these cases are asked again. What was said about them stays on
 * record, but counts no more.
 */
export const AnswersSetAside = defineEvent({
  type: 'AnswersSetAside',
  schema: z.object({
    ...ofCases,
    from: z.string(),
    /** Present for an answer that arrived after the split. Only this member's answer is set aside. */
    member: z.string().optional(),
  }),
  describe: ({ concept, from, instances, member }, say) =>
    member
      ? `caused an answer that was given before ${quoteClass(from)} was split to be set aside`
      : `sent ${cases(instances.length)} of ${say.concept(concept)} back to the queue, because ${quoteClass(from)} was split`,
  link: ({ data }) => `/classify?concept=${encodeURIComponent(data.concept)}`,
});

/** Whether an answer, an imported label or a decision that still counts names the class. */
export function namesClass({ answers, imported, adjudication }: Instance, name: string): boolean {
  return (
    answers.some(({ answer }) => answer === name) ||
    imported?.label === name ||
    adjudication?.label === name
  );
}

export function renameAnswers(
  instance: Instance,
  { from, to }: Pick<DataOf<typeof AnswersRenamed>, 'from' | 'to'>,
): Instance {
  const rename = (name: string) => (name === from ? to : name);
  const { answers, imported, adjudication, label, setAside } = instance;
  return {
    ...instance,
    answers: answers.map((given) => ({ ...given, answer: rename(given.answer) })),
    label: label === null ? null : rename(label),
    ...(imported && { imported: { ...imported, label: rename(imported.label) } }),
    ...(adjudication && { adjudication: { ...adjudication, label: rename(adjudication.label) } }),
    ...(setAside && {
      setAside: setAside.map((one) => ({
        ...one,
        answer: rename(one.answer),
        split: rename(one.split),
      })),
    }),
  };
}

/**
 * A case starts afresh, because what remained would mislead: without the decision "Cards", two
 * overruled answers "Fees" would settle it. The label itself goes with the `LabelChanged` that follows.
 */
export function setAnswersAside(
  instance: Instance,
  { from: split, member }: Pick<DataOf<typeof AnswersSetAside>, 'from' | 'member'>,
): Instance {
  const { answers, imported, adjudication, setAside = [] } = instance;
  const leaving = answers.filter((given) => member === undefined || given.member === member);
  const moved = leaving.map(({ member: by, answer, position }): SetAside => ({
    kind: 'answer',
    by,
    answer,
    position,
    split,
  }));
  const staying = answers.filter((given) => !leaving.includes(given));
  if (member !== undefined)
    return { ...instance, answers: staying, setAside: [...setAside, ...moved] };

  if (imported) {
    const { label: answer, position } = imported;
    moved.push({ kind: 'import', by: null, answer, position, split });
  }
  if (adjudication) {
    const { label: answer, by, position } = adjudication;
    moved.push({ kind: 'adjudication', by, answer, position, split });
  }
  return {
    ...instance,
    answers: [],
    imported: undefined,
    adjudication: undefined,
    // An earlier assignee may have left since, and would hold a place that nobody could fill.
    assignees: undefined,
    flagged: false,
    judgedAt: undefined,
    requested: true,
    setAside: [...setAside, ...moved],
  };
}
