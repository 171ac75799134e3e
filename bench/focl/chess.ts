/** The task of the paper's experiments: which positions of king and rook against king are illegal. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTaskFolder } from '@/server/formats/task/read';
import { generatePositions } from '@/server/learn/generated-cases/positions';
import { classify } from '@/server/learn/evaluate/classify';
import { scorePredictions } from '@/server/learn/evaluate/score';
import { seededRandom, type Random } from '@/server/learn/random';
import { withExamples, type LearningProblem } from '@/server/learn/task';
import type { Clause } from '@/server/logic/term';
import { packageRoot } from '@/server/package-root';
import type { Mutation } from './mutate';

/** The paper's clauses have no constants, and `equal/2` is among its predicates. */
export const PAPER_SETTINGS = { constants: false, thresholds: false, equality: false };

const TEST_SEED = 1991;

export class Chess {
  /** With the correct theory, on 500 positive and 500 negative test examples. */
  private readonly test: LearningProblem;

  constructor() {
    const read = (name: string) =>
      [name, readFileSync(join(packageRoot(), 'examples/chess', name))] as const;
    const examples = ['exs.pl', Buffer.from('pos(illegal(1, 1, 1, 1, 1, 1)).')] as const;
    const { task } = readTaskFolder(
      new Map([read('bk.pl'), read('bias.pl'), read('theory.pl'), examples]),
    );
    this.test = withExamples(task, generatePositions(seededRandom(TEST_SEED), 500, 500));
  }

  /** Half of the examples are positive. */
  task(random: Random, size: number, theory: readonly Clause[] = []): LearningProblem {
    return { ...this.test, theory, examples: generatePositions(random, size / 2, size / 2) };
  }

  editedTheory(random: Random, edits: number, mutation: Mutation): Clause[] {
    let theory = [...this.test.theory];
    for (let edit = 0; edit < edits; edit++)
      theory = mutation(theory, [...this.test.bias.bodyPredicates], random);
    return theory;
  }

  accuracyOf(program: readonly Clause[]): number {
    return scorePredictions(this.test, classify(this.test, program)).accuracy ?? 0;
  }
}
