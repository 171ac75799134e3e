/** What can be wrong with a task's examples, whatever the method. */
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { writePredicate, writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';
import type { LearnerFinding } from './method';
import { countLabels, NEGATIVE, POSITIVE, type LearningProblem } from './task';

const NAMED_AT_MOST = 5;

/** How a message spells an example. */
export const exampleName = (instance: Term): string => writeTerm(instance, { maxLength: 80 });

/** `a, b and 3 more`. */
export function listSomeExamples(terms: readonly Term[]): string {
  const names = terms.slice(0, NAMED_AT_MOST).map(exampleName);
  const last =
    terms.length > names.length ? `${formatNumber(terms.length - names.length)} more` : names.pop();
  return names.length > 0 ? `${names.join(', ')} and ${last}` : (last ?? '');
}

/** Refuses examples from which nothing can be told apart. */
export function refuseOneSided(task: LearningProblem, positivesSuffice = false): void {
  const message = whyOneSided(task, positivesSuffice);
  if (message) throw new PrecedentError('bad-input', message);
  if ((task.classes?.length ?? 0) > LIMITS.classes) {
    const many = `There are ${task.classes!.length} classes, and the limit is ${LIMITS.classes}.`;
    throw new PrecedentError('too-large', `${many} Group the values, or choose another target.`);
  }
}

export function whyOneSided(task: LearningProblem, positivesSuffice = false): string | undefined {
  const { target, examples, classes } = task;
  if (examples.length === 0)
    return `There are no examples of ${writePredicate(target)} to learn from.`;
  const counts = countLabels(task);
  if (classes) {
    if (counts.filter((count) => count > 0).length > 1) return undefined;
    const only = writeTerm(classes[examples[0]!.label]!);
    return `There is only one class: every example is ${only}. Add examples of another class.`;
  }
  const all = listSomeExamples(examples.map(({ instance }) => instance));
  if (counts[POSITIVE] === 0) {
    return `There are no positive examples of ${writePredicate(target)}, only negative ones: ${all}. Add some for which it holds.`;
  }
  if (counts[NEGATIVE] === 0 && !positivesSuffice) {
    return `There are no negative examples of ${writePredicate(target)}, only positive ones: ${all}. A rule with no conditions would fit them all. Add some for which it does not hold.`;
  }
  return undefined;
}

/** The instances that are labelled in more than one way. */
export function contradictions({
  examples,
  knowledge,
  classes,
}: LearningProblem): LearnerFinding[] {
  const ids = examples.map(({ instance }) => knowledge.constants.intern(instance));
  const firstLabels = new Map<number, number>();
  const disputed = new Map<number, Term>();
  examples.forEach(({ instance, label }, at) => {
    const id = ids[at]!;
    if (!firstLabels.has(id)) firstLabels.set(id, label);
    else if (firstLabels.get(id) !== label) disputed.set(id, instance);
  });
  if (disputed.size === 0) return [];
  const are = disputed.size === 1 ? 'is' : 'are each';
  const how = classes ? 'with more than one class' : 'both positive and negative';
  const message = `${listSomeExamples([...disputed.values()])} ${are} labelled ${how}. No rule can fit contradictory examples: remove the wrong label.`;
  return [
    {
      kind: 'contradiction',
      message,
      examples: [...ids.keys()].filter((at) => disputed.has(ids[at]!)),
    },
  ];
}
