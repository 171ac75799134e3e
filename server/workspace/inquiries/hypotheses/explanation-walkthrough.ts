/** Each learned rule with the proof that it came from, and that proof generalised. */
import type { EblDetail } from '@/server/learn/ebl/method';
import { classify } from '@/server/learn/evaluate/classify';
import { NEGATIVE, POSITIVE, withExamples } from '@/server/learn/task';
import { type ProofSentence, proofSentences } from '@/server/model/wording/proof-sentences';
import type { Sentence } from '@/server/model/wording/sentence';
import { getPredicate } from '@/server/logic/term';
import type { Walkthrough, WalkthroughInput } from './walkthrough';

const EXPLANATIONS_SHOWN = 20;

export interface ExplanationDetail {
  readonly kind: 'explanations';
  /** The explanation behind each of the first few rules. */
  readonly explanations: readonly {
    /** Null where the case is not the viewer's to see. */
    readonly specific: ProofSentence | null;
    readonly general: ProofSentence;
    readonly positives: number;
    /** The indexes of the answers "no" that its rule covers. */
    readonly negatives: readonly number[];
  }[];
  readonly choices: readonly {
    readonly predicate: string;
    readonly sentence: Sentence;
    readonly operational: boolean;
    readonly declared: boolean;
  }[];
  /** The indexes of the answers "yes" that the basic rules do not explain. */
  readonly unexplained: readonly number[];
}

/**
 * Keeps only a proof's goals, so that two proofs line up. No leaf is shown as a fact, since an
 * operational goal need not be one.
 */
function outline({ sentence, goal, children, omitted }: ProofSentence): ProofSentence {
  return { kind: 'query', sentence, goal, omitted, children: children.map(outline) };
}

export function walkThroughExplanations({
  task,
  learned,
  candidates,
  phrasebook,
  maySee,
}: WalkthroughInput): Walkthrough<ExplanationDetail> {
  const { explanations = [], choices = [] } = (learned?.detail ?? {}) as Partial<EblDetail>;
  const unseen = withExamples(
    task,
    candidates.map(({ goal }) => ({ instance: goal, label: NEGATIVE })),
  );
  const byTheory = classify(unseen, task.theory);
  const helpers = task.theory.filter(({ head }) => getPredicate(head) !== task.target);
  const byRules = classify(unseen, [...helpers, ...explanations.map(({ clause }) => clause)]);
  return {
    detail: {
      kind: 'explanations',
      explanations: explanations
        .slice(0, EXPLANATIONS_SHOWN)
        .map(({ example, proof, general, positives, negatives }) => ({
          specific: maySee(example) ? outline(proofSentences(proof, phrasebook)) : null,
          general: outline(proofSentences(general, phrasebook)),
          positives: positives.length,
          negatives,
        })),
      choices: choices.map((choice) => ({
        ...choice,
        sentence: phrasebook.predicate(choice.predicate),
        declared: task.bias.operational.includes(choice.predicate),
      })),
      unexplained: learned?.findings.find(({ kind }) => kind === 'unexplained')?.examples ?? [],
    },
    verdicts: new Map(),
    questions: candidates.filter((_, at) => byTheory[at] === POSITIVE && byRules[at] !== POSITIVE),
    reason: 'None of the rules so far says anything about this case.',
  };
}
