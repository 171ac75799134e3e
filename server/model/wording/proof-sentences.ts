import type { Place } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Proof } from '@/server/logic/proofs/proof';
import { writeTerm } from '@/server/logic/syntax/write';
import type { Phrasebook } from './phrasebook';
import type { RuleSentence, Sentence } from './sentence';

/** One step of a proof in words. Plain data of bounded size and depth, fit to send to a page. */
export interface ProofSentence {
  readonly kind: Proof['kind'];
  readonly sentence: Sentence;
  /** The goal in Prolog. */
  readonly goal: string;
  /** The rule that was used, for a step of that kind. */
  readonly rule?: RuleSentence;
  /** The id of that rule, if it is a promoted one. */
  readonly promoted?: string;
  readonly place?: Place;
  readonly children: readonly ProofSentence[];
  /** How many steps below this one are left out, because the proof is too large to show. */
  readonly omitted: number;
}

/** A generalised proof has this shape too, without the sizes. */
interface Step extends Pick<Proof, 'kind' | 'goal' | 'rule' | 'place'> {
  readonly size?: number;
  readonly children: readonly Step[];
}

interface Growing extends ProofSentence {
  children: ProofSentence[];
  omitted: number;
}

export const GOAL_CHARACTERS = 1_000;

/** Goes level by level, so that of a very large proof it is the top that is kept. */
export function proofSentences(proof: Step, phrasebook: Phrasebook): ProofSentence {
  const rules = new Map<Step['rule'], RuleSentence>();
  const describe = ({ kind, goal, rule, place }: Step, siblings: readonly Step[] = []): Growing => {
    if (kind === 'rule' && rule && !rules.has(rule)) rules.set(rule, phrasebook.rule(rule));
    return {
      kind,
      sentence: phrasebook.goal(
        goal,
        kind === 'builtin' || kind === 'negation'
          ? siblings.slice(0, 50).map((one) => one.goal)
          : [],
      ),
      goal: writeTerm(goal, { spaced: true, maxLength: GOAL_CHARACTERS }),
      rule: rules.get(rule),
      promoted: rule?.promoted,
      place,
      children: [],
      omitted: 0,
    };
  };

  const root = describe(proof);
  const queue = [{ step: proof, node: root, depth: 0 }];
  for (const { step, node, depth } of queue) {
    for (const child of step.children) {
      if (depth >= LIMITS.proofDepthShown || queue.length >= LIMITS.proofStepsShown) {
        node.omitted += child.size ?? 1;
        continue;
      }
      const described = describe(child, step.children);
      node.children.push(described);
      queue.push({ step: child, node: described, depth: depth + 1 });
    }
  }
  return root;
}
