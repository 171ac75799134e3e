/**
 * A rule such as `skip(A, B) :- boss(A, _)` fits a few examples and says nothing about B. People
 * seldom mean that, but they also seldom think to give the negative example that would rule it out.
 */
import { writePredicate, writeTerm } from '@/server/logic/syntax/write';
import { getArguments, callable, type Clause } from '@/server/logic/term';
import { countVariables } from '@/server/logic/terms';
import { classify, programOfLearned } from '../evaluate/classify';
import type { Learned, LearnerFinding } from '../method';
import { isPositive, NEGATIVE, withExamples, type LearningProblem } from '../task';

/** A result whose steps are counted elsewhere. */
export type Found = Omit<Learned<never>, 'steps'>;

/** With more examples than this, a value that the rules can do without is one that does not matter. */
const FEW_EXAMPLES = 200;
/** How many other values are put in the free place of each positive example. */
const SWAPS = 3;

/** The places of the head that hold a variable which nothing else in the clause mentions. */
function listFreePlaces({ head, body }: Clause, width: number): number[] {
  const counts = countVariables([head, ...body]);
  return getArguments(head)
    .slice(0, width)
    .flatMap((term, place) =>
      term.kind === 'variable' && counts.get(term.name) === 1 ? place : [],
    );
}

/** The places that every rule leaves free. */
export function findIgnoredPlaces(
  task: LearningProblem,
  { rules }: Pick<Learned, 'rules'>,
): number[] {
  const width = getArguments(task.examples[0]!.instance).length;
  const [first = [], ...others] = rules.map(({ clause }) => listFreePlaces(clause, width));
  return first.filter((place) => others.every((free) => free.includes(place)));
}

/**
 * Learns again with made-up negative examples: each positive one with another's value in the free
 * place. The new rules are taken only if they fit every real example and are no more in number.
 */
export function bindFreeArguments(
  task: LearningProblem,
  learned: Found,
  learn: (task: LearningProblem) => Found,
): Found {
  const places = task.classes ? [] : findIgnoredPlaces(task, learned);
  if (places.length === 0 || task.examples.length > FEW_EXAMPLES) return learned;
  const fits = (result: Found) =>
    classify(task, programOfLearned(task, result)).every(
      (label, at) => label === task.examples[at]!.label,
    );
  const known = new Set(task.examples.map(({ instance }) => writeTerm(instance)));
  const positives = task.examples.filter(isPositive).map(({ instance }) => instance);
  const madeUp = positives
    .flatMap((instance, at) =>
      places.flatMap((place) =>
        Array.from({ length: SWAPS }, (_, step) => {
          const other = getArguments(positives[(at + step + 1) % positives.length]!)[place]!;
          return callable(instance.name, getArguments(instance).with(place, other));
        }),
      ),
    )
    .filter((instance) => known.size < known.add(writeTerm(instance)).size)
    .map((instance) => ({ instance, label: NEGATIVE }));

  if (madeUp.length > 0 && fits(learned)) {
    const bound = learn(withExamples(task, [...task.examples, ...madeUp]));
    const isBetter =
      bound.rules.length <= learned.rules.length && findIgnoredPlaces(task, bound).length === 0;
    if (isBetter && !bound.tabled && fits(bound)) return { ...bound, findings: learned.findings };
  }
  const warnings = places.map((place): LearnerFinding => ({
    kind: 'free-argument',
    message: `The rules hold whatever stands in place ${place + 1} of ${writePredicate(task.target)}, because no rule as good was found that says something about it. If it matters, add a negative example that differs from a positive one only there.`,
  }));
  return { ...learned, findings: [...learned.findings, ...warnings] };
}
