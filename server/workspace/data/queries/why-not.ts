import type { Place } from '@/server/errors';
import { whyNot, type WhyNot } from '@/server/logic/proofs/why-not';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { proofSentences, type ProofSentence } from '@/server/model/wording/proof-sentences';
import type { RuleSentence, Sentence } from '@/server/model/wording/sentence';
import { defineTask } from '@/server/workspace/core/task';
import { reopen } from './solutions';

export interface FailureInWords {
  /** The goal or, for a test that failed, its denial. */
  readonly sentence: Sentence;
  readonly reason: WhyNot['reason'];
  /** The rules that came closest, closest first. */
  readonly attempts: readonly AttemptInWords[];
  /** Facts that are nearly what was wanted. */
  readonly nearest: readonly Sentence[];
  /** For a negation that failed: why the opposite holds. */
  readonly proof?: ProofSentence;
}

export interface AttemptInWords {
  readonly rule?: RuleSentence;
  readonly place?: Place;
  readonly held: readonly Sentence[];
  readonly failed: FailureInWords;
}

/**
 * Puts an explanation into sentences. Recursion is safe here, because `whyNot` keeps explanations
 * shallow.
 */
function inWords(
  { goal, reason, attempts, nearest, proof }: WhyNot,
  phrasebook: Phrasebook,
  beside: WhyNot['nearest'] = [],
): FailureInWords {
  return {
    sentence: reason === 'test' ? phrasebook.denial(goal, beside) : phrasebook.goal(goal, beside),
    reason,
    attempts: attempts.map(({ rule, held, failed }) => ({
      rule: rule && phrasebook.rule(rule),
      place: rule?.place,
      held: held.map((one) => phrasebook.goal(one, held)),
      failed: inWords(failed, phrasebook, held),
    })),
    nearest: nearest.map((fact) => phrasebook.goal(fact)),
    proof: proof && proofSentences(proof, phrasebook),
  };
}

export const explainFailure = defineTask({
  name: 'explain-failure',
  async run(view, input: { query: number }): Promise<FailureInWords | null> {
    const { query, knowledge, phrasebook, goal } = await reopen(view, input.query);
    if (query.outcome !== 'none') return null;
    return inWords(whyNot(knowledge, goal, { budget: query.budget }), phrasebook);
  },
});
