import { isLabel } from '../evaluate/score';
import type { Example } from '../task';
import { type Committee, type Hypothesis, votesOn } from './committee';

export interface Doubted {
  /** An index into the examples. */
  readonly index: number;
  readonly suggested: number;
  /** How many hypotheses, of how many, suggest it. */
  readonly votes: number;
  readonly of: number;
}

/** The dissent of a hypothesis that is often wrong says nothing about a label. */
const TRUSTED_ACCURACY = 0.8;

/**
 * Labels that look like mistakes, the clearest first. Rules may learn a
 * mistake by heart, so a label is judged by the hypotheses that never saw it, which must all agree.
 * The examples are the committee's own, in their order, and then any that it never saw.
 */
export function likelyMistakes(committee: Committee, examples: readonly Example[]): Doubted[] {
  if (committee.members.length === 0) return [];
  const judgeOf = new Map(
    committee.folds.flatMap((fold, member) => fold.map((index) => [index, member + 1] as const)),
  );
  const findDisagreements = (hypothesis: Hypothesis, indexes: readonly number[]) => {
    const said = hypothesis(indexes.map((index) => examples[index]!));
    return indexes.filter((index, at) => said[at] !== examples[index]!.label);
  };
  const wrong = committee.folds.flatMap((fold, member) =>
    findDisagreements(committee.members[member]!, fold),
  );
  if (judgeOf.size - wrong.length < TRUSTED_ACCURACY * judgeOf.size) return [];

  // Running rules on cases is the costly part, so all the hypotheses vote only where one has doubts.
  const unseen = [...examples.keys()].filter((index) => !judgeOf.has(index));
  const suspects = [...wrong, ...findDisagreements(committee.lead, unseen)].sort((a, b) => a - b);
  const votes = votesOn(
    committee,
    suspects.map((index) => examples[index]!),
  );
  const doubted = suspects.flatMap((index, at) => {
    const all = votes[at]!;
    const judge = judgeOf.get(index);
    const [suggested, ...others] = judge === undefined ? all : [all[judge]!];
    if (
      !isLabel(suggested!) ||
      suggested === examples[index]!.label ||
      others.some((vote) => vote !== suggested)
    )
      return [];
    return [
      {
        index,
        suggested: suggested!,
        votes: all.filter((vote) => vote === suggested).length,
        of: all.length,
      },
    ];
  });
  // A hypothesis that is outvoted on several labels is more likely at fault than they are.
  const outvoted = doubted.filter(({ votes, of }) => 2 * votes < of);
  const hasCompany = (one: Doubted) =>
    outvoted.some((other) => other !== one && judgeOf.get(other.index) === judgeOf.get(one.index));
  const unsound = new Set(outvoted.filter(hasCompany));
  return doubted.filter((one) => !unsound.has(one)).sort((a, b) => b.votes - a.votes);
}
