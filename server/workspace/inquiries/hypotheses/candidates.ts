import { PrecedentError } from '@/server/errors';
import { Coverage } from '@/server/learn/coverage/coverage';
import { inferLanguage } from '@/server/learn/coverage/language';
import { combinations } from '@/server/learn/descriptions/constraint';
import { randomBelow, seededRandom } from '@/server/learn/random';
import type { LearningProblem } from '@/server/learn/task';
import { LIMITS } from '@/server/limits';
import { writeTerm } from '@/server/logic/syntax/write';
import { callable, splitPredicate, type Callable, type Term } from '@/server/logic/term';
import { compare } from '@/server/logic/terms';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { View } from '@/server/workspace/core/view';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { readCases } from '@/server/workspace/labelling/labels/typed-cases';
import { loadOpenInquiry } from '../inquiry/inquiries';
import { type ConceptTask, toExample } from '../learning/task';
import { loadFollowingInquiry } from './settings';

/** A case with no label. One that the knowledge only suggests has no instance yet. */
export interface Candidate {
  readonly text: string;
  readonly goal: Callable;
  readonly instance?: Instance;
}

/** Cases made of the values that each argument is declared or known to take. */
function suggestedCases(task: LearningProblem): Callable[] {
  const coverage = new Coverage(task);
  const { headTypes, samples } = inferLanguage(task, coverage);
  const choices = headTypes.map((type): readonly Term[] => {
    const known = (samples.get(type) ?? []).map((value) => coverage.values.term(value));
    return task.bias.values.get(type) ?? known.sort(compare);
  });
  const random = seededRandom(1);
  const count = choices.reduce((product, values) => product * values.length, 1);
  const chosen =
    count <= LIMITS.candidateCases
      ? combinations(choices)
      : Array.from({ length: LIMITS.candidateCases }, () =>
          choices.map((values) => values[randomBelow(random, values.length)]!),
        );
  return chosen.map((args) => callable(splitPredicate(task.target).name, args));
}

/** The concept's unlabelled instances first, then suggested cases, up to the limit. */
export function listCandidates(
  concept: Concept,
  { task, labelled, unlabelled }: ConceptTask,
): Candidate[] {
  const known = new Set([...labelled, ...unlabelled].map(({ text }) => text));
  const added = unlabelled
    .toSorted((a, b) => a.added - b.added || (a.text < b.text ? -1 : 1))
    .slice(0, LIMITS.candidateCases)
    .map((instance) => ({
      text: instance.text,
      goal: toExample(concept, instance).instance,
      instance,
    }));
  const suggested = new Map(suggestedCases(task).map((goal) => [writeTerm(goal), goal]));
  const fresh = [...suggested]
    .filter(([text]) => !known.has(text))
    .map(([text, goal]) => ({ text, goal }));
  return [...added, ...fresh].slice(0, LIMITS.candidateCases);
}

/** Checks that a text is one case of an open inquiry's concept, and gives it as the writer prints it. */
export async function caseOfInquiry(view: View, given: { inquiry: number; text: string }) {
  const inquiry = await loadFollowingInquiry(view, given.inquiry);
  await loadOpenInquiry(view, inquiry.id);
  const [text, another] = readCases(await loadConcept(view, inquiry.concept), given.text);
  if (text === undefined || another !== undefined)
    throw new PrecedentError('bad-input', 'Give one case at a time.');
  return { concept: inquiry.concept, text };
}
