import type { LearningProblem } from '../task';
import type { Feature } from './features';
import { examplesByLabel } from './rivals';

/**
 * A case is novel if it has a feature that has never been seen with the label that the lead gives
 * it. Any such feature could be the start of a rule that is still missing.
 */
export class Novelty {
  private readonly untried: { cases: Int32Array; labels: Set<number>; weight: number }[];

  constructor(
    task: LearningProblem,
    features: readonly Feature[],
    private readonly said: readonly number[],
  ) {
    const byLabel = [...examplesByLabel(task)];
    const first = task.examples.length;
    this.untried = features.flatMap(({ holds, bits }) => {
      const labels = byLabel.filter(([, examples]) => examples.countShared(holds) === 0);
      if (labels.length === 0) return [];
      const cases = holds
        .members()
        .filter((at) => at >= first)
        .map((at) => at - first);
      const weight = holds.count() * 2 ** (-bits / 2);
      return { cases, labels: new Set(labels.map(([label]) => label)), weight };
    });
  }

  ofCases(): Float64Array {
    const novelty = new Float64Array(this.said.length);
    for (const { cases, labels, weight } of this.untried) {
      for (const index of cases) if (labels.has(this.said[index]!)) novelty[index]! += weight;
    }
    return novelty;
  }

  ask(index: number): void {
    for (const { cases, labels } of this.untried) {
      if (cases.includes(index)) labels.delete(this.said[index]!);
    }
  }
}
