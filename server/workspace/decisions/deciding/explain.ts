import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import { leavesOf, type Proof } from '@/server/logic/proofs/proof';
import { whyNot } from '@/server/logic/proofs/why-not';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { solve } from '@/server/logic/solve';
import type { Callable } from '@/server/logic/term';
import type { Decided } from './decisions';
import { firstOutcome, goalOf, readCase } from './judge';
import { GAVE_UP, NO_RULE } from './outcome';
import { caseInWords } from './wording';

export type Explained = Pick<Decided, 'outcome' | 'rule' | 'conclusion' | 'reasons'>;

const MOST_REASONS = 20;
const LONGEST_REASON = 1000;
const options = { budget: LIMITS.decisionSteps };

/** Decides a case and says why. A fault in the rules is refused, rather than passed off as "no". */
export function explain(
  knowledge: Knowledge,
  phrasebook: Phrasebook,
  concept: string,
  text: string,
): Explained {
  const instance = readCase(text);
  const goal = goalOf(concept, instance);
  const search = solve(knowledge, goal, { ...options, proofs: true });
  const { outcome, solution } = firstOutcome(search, goal !== instance);
  if (solution?.proof) {
    const promoted = solution.proof.rule?.promoted;
    const isDefault =
      goal !== instance && promoted !== undefined && solution.proof.children.length === 0;
    const earlier = isDefault ? rulesBefore(promoted, knowledge, concept) : undefined;
    const passedOver = earlier ? reasonsAgainst(earlier, goal, phrasebook) : [];
    return {
      outcome,
      rule: promoted === undefined ? null : Number(promoted),
      conclusion: plainSentence(phrasebook.goal(solution.goal)),
      reasons: shortened([...reasonsFor(solution.proof, phrasebook), ...passedOver]),
    };
  }
  const question = plainSentence(caseInWords(phrasebook, concept, text));
  if (outcome === GAVE_UP) {
    const reasons = [search.gaveUp?.message ?? ''];
    return { outcome, rule: null, conclusion: `It is not known whether ${question}`, reasons };
  }
  return {
    outcome,
    rule: null,
    conclusion:
      outcome === NO_RULE
        ? `No rule completes “${question}”`
        : plainSentence(phrasebook.denial(goal)),
    reasons: shortened(reasonsAgainst(knowledge, goal, phrasebook)),
  };
}

function reasonsFor(proof: Proof, phrasebook: Phrasebook): string[] {
  if (proof.children.length === 0) {
    return [
      proof.rule?.promoted === undefined
        ? 'This is a known fact'
        : 'No earlier rule applies, so this one decides',
    ];
  }
  const leaves = leavesOf(proof)
    .slice(0, MOST_REASONS + 1)
    .map(({ goal }) => goal);
  return leaves.map((leaf) => plainSentence(phrasebook.goal(leaf, leaves)));
}

const cutShort = new WeakMap<Knowledge, Map<string, Knowledge | undefined>>();

/** With only the ordered rules that come before one, if any do. A batch compiles it once. */
function rulesBefore(id: string, knowledge: Knowledge, concept: string): Knowledge | undefined {
  const known = cutShort.get(knowledge) ?? new Map<string, Knowledge | undefined>();
  cutShort.set(knowledge, known);
  if (known.has(id)) return known.get(id);
  const all = (knowledge.definition(concept)?.parts ?? [])
    .flatMap((part) => (isFactBlock(part) ? [] : part))
    .map(({ head, body, promoted = '' }) => ({ head, body, id: promoted }));
  const rules = all.slice(
    0,
    all.findIndex((rule) => rule.id === id),
  );
  const promotion = { kind: 'definition', ordered: true, rules } as const;
  known.set(id, rules.length > 0 ? knowledge.withPromoted(concept, promotion) : undefined);
  return known.get(id);
}

/** For each rule, closest first, the condition that failed, followed down to a fact or a test. */
function reasonsAgainst(knowledge: Knowledge, goal: Callable, phrasebook: Phrasebook): string[] {
  const { attempts } = whyNot(knowledge, goal, options);
  if (attempts.length === 0) return ['No rule or fact fits this case'];
  return attempts.map(({ rule, held, failed }) => {
    let cause = failed;
    while (cause.attempts[0]) cause = cause.attempts[0].failed;
    const denials = [...new Set([failed, cause])].map((one) =>
      plainSentence(phrasebook.denial(one.goal)),
    );
    const which = rule?.promoted === undefined ? 'A basic rule' : `Rule ${rule.promoted}`;
    // A failed comparison of bare numbers means little without the fact that gave them.
    const given = held.slice(-1).map((one) => `${plainSentence(phrasebook.goal(one, held))}, but `);
    return `${which} does not apply: ${given.join('')}${denials.join(', since ')}`;
  });
}

function shortened(reasons: readonly string[]): string[] {
  const shown = reasons
    .slice(0, MOST_REASONS)
    .map((reason) => [...reason].slice(0, LONGEST_REASON).join(''));
  return reasons.length > MOST_REASONS ? [...shown, '…and more'] : shown;
}
