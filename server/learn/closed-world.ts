import { TupleSet } from '@/server/logic/facts/tuple-set';
import { callable, splitPredicate } from '@/server/logic/term';
import { Coverage } from './coverage/coverage';
import { inferLanguage } from './coverage/language';
import { randomBelow, seededRandom } from './random';
import { NEGATIVE, withExamples, type Example, type LearningProblem } from './task';

const NEGATIVES_PER_EXAMPLE = 10;
const FEWEST_NEGATIVES = 2000;

/**
 * Adds as negative examples the instances that are not among the examples (Quinlan 1990): all of
 * them where they are few, and otherwise a sample.
 */
export function withClosedWorld(task: LearningProblem, seed: number): LearningProblem {
  const coverage = new Coverage(task);
  const { headTypes, samples } = inferLanguage(task, coverage);
  const domains = headTypes.map((type, position) => [
    ...new Set([...coverage.head[position]!, ...samples.get(type)!]),
  ]);
  const known = new TupleSet();
  const isNew = (values: readonly number[]) =>
    known.size === known.add(Int32Array.from(values), 0, values.length);
  task.examples.forEach((_, example) => isNew(coverage.head.map((column) => column[example]!)));

  const possible = domains.reduce((product, { length }) => product * length, 1);
  const wanted = Math.max(FEWEST_NEGATIVES, NEGATIVES_PER_EXAMPLE * task.examples.length);
  const random = seededRandom(seed);
  const { name } = splitPredicate(task.target);
  const negatives: Example[] = [];
  for (let drawn = 0; drawn < Math.min(possible, wanted); drawn++) {
    let rest = drawn;
    const values = domains.map((domain) => {
      const choice = possible <= wanted ? rest % domain.length : randomBelow(random, domain.length);
      rest = Math.floor(rest / domain.length);
      return domain[choice]!;
    });
    if (!isNew(values)) continue;
    negatives.push({
      instance: callable(
        name,
        values.map((id) => coverage.values.term(id)),
      ),
      label: NEGATIVE,
    });
  }
  return withExamples(task, [...task.examples, ...negatives]);
}
