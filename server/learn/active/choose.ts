import { seededRandom } from '../random';
import { type Example, type LearningProblem, withExamples } from '../task';
import type { Hypothesis } from './committee';
import { listCaseFeatures } from './features';
import { Novelty } from './novelty';
import { rivalVotes } from './rivals';

export interface ChosenCase {
  /** An index into the cases. */
  readonly index: number;
  /**
   * How many hypotheses take each side, the largest side first. With one side, all agree. There is
   * none while the lead has found no pattern, since the rivals have then only learned labels by heart.
   */
  readonly sides: readonly number[];
}

/** One case in so many is of a new kind, disputed or not: hypotheses can share a blind spot. */
const EXPLORE_EVERY = 4;
/** The latest labels, from which the rivals are drawn. */
const MOST_LABELS = 500;
/** Where all the rivals are against the lead, the answer tells nothing about which of them is right. */
const UNANIMITY_DISCOUNT = 0.7;
/** A rival counts this much less for each chosen case that tests it already. */
const TESTED = 0.5;

function sidesOf(votes: readonly number[]): number[] {
  const counts = new Map<number, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts.values()].sort((a, b) => b - a);
}

function bestOf(open: ReadonlySet<number>, merit: (index: number) => number) {
  let best = { index: -1, merit: -Infinity };
  for (const index of open) {
    const own = merit(index);
    if (own > best.merit) best = { index, merit: own };
  }
  return best;
}

/**
 * The cases to ask about first: those on which rival hypotheses differ from the lead, which was
 * learned from the task's examples. The cases' own labels are ignored. Ties go to the earlier case.
 */
export function choose(
  whole: LearningProblem,
  lead: Hypothesis,
  cases: readonly Example[],
  count: number,
): ChosenCase[] {
  if (cases.length === 0) return [];
  const task = withExamples(whole, whole.examples.slice(-MOST_LABELS));
  const unlabelled = cases.map(({ instance }) => ({ instance, label: 0 }));
  const features = listCaseFeatures(
    withExamples(task, [...task.examples, ...unlabelled]),
    task.examples.length,
  );
  const rivals = rivalVotes(task, features, cases.length, seededRandom(whole.examples.length));
  const said = lead(unlabelled);
  const against = said.map((label, index) =>
    [...rivals.keys()].filter((rival) => rivals[rival]![index] !== label),
  );
  const weights = rivals.map(() => 1);
  const doubt = (index: number) =>
    against[index]!.reduce((sum, rival) => sum + weights[rival]!, 0) *
    (1 - (UNANIMITY_DISCOUNT * against[index]!.length) / rivals.length);
  const novelty = new Novelty(task, features, said);

  const hasPattern =
    new Set(said).size > 1 || lead(task.examples).some((label) => label !== said[0]);

  const open = new Set(cases.keys());
  const chosen: ChosenCase[] = [];
  while (chosen.length < count && open.size > 0) {
    let best = bestOf(open, doubt);
    if (best.merit === 0 || (chosen.length + 1) % EXPLORE_EVERY === 0) {
      const ofCases = novelty.ofCases();
      best = bestOf(open, (index) => ofCases[index]!);
    }
    const { index } = best;
    open.delete(index);
    novelty.ask(index);
    for (const rival of against[index]!) weights[rival]! *= TESTED;
    const votes = [said[index]!, ...rivals.map((rival) => rival[index]!)];
    chosen.push({ index, sides: hasPattern ? sidesOf(votes) : [] });
  }
  return chosen;
}
