/** A decision in words: what was concluded, and why. */
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import { getArguments, atom, callable, type Term } from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import { listRedefined, Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import type { Decision, Explanation, RuleSet } from './decision';
import type { DecisionQuery } from './question';
import { MOST_REASONS, Reasons } from './reasons';
import { refersToPerson } from './refer';

const LONGEST_REASON = 1000;

export function explain(
  ruleSet: RuleSet,
  question: DecisionQuery,
  decision: Decision,
): Explanation {
  const { knowledge } = ruleSet;
  const phrasebook =
    ruleSet.phrasebook ??
    new Phrasebook(knowledge.templates, getSchema(knowledge), listRedefined(knowledge));
  const reasons = new Reasons(knowledge, phrasebook, { ...question.options, alone: false });
  return {
    conclusion: wordConclusion(phrasebook, question, decision),
    reasons: shorten(listReasons(reasons, ruleSet, question, decision)),
  };
}

function wordConclusion(
  phrasebook: Phrasebook,
  { goal, hasClasses }: DecisionQuery,
  decision: Decision,
) {
  const state = (chosen: Term = atom('…')) =>
    plainSentence(
      phrasebook.goal(hasClasses ? callable(goal.name, getArguments(goal).with(-1, chosen)) : goal),
    );
  switch (decision.kind) {
    case 'class':
      return state(decision.class);
    case 'yes':
      return state();
    case 'no':
      return plainSentence(phrasebook.denial(goal));
    case 'no-rule':
      return `No rule completes “${state()}”`;
    case 'refer':
      return `A person must decide whether ${state()}`;
    case 'gave-up':
      return `It is not known whether ${state()}`;
  }
}

function listReasons(
  reasons: Reasons,
  { knowledge, concept }: RuleSet,
  { goal, hasClasses }: DecisionQuery,
  decision: Decision,
): string[] {
  const { kind, rule } = decision;
  if (kind === 'gave-up') return [decision.message];
  if (kind === 'no' || kind === 'no-rule') return reasons.explainFailure(knowledge, goal);
  if (kind === 'refer') {
    const own = rule && refersToPerson(rule) ? reasons.explainReferral(rule, goal) : undefined;
    return own ?? ['A rule that this decision depends on refers the case to a person'];
  }
  const proof = reasons.prove(goal);
  if (!proof) return ['The proof is too large to show'];
  if (proof.children.length > 0) return reasons.explainProof(proof);
  if (rule?.promoted === undefined) return ['This is a known fact'];
  const earlier = hasClasses && keepRulesBefore(rule.promoted, knowledge, concept);
  return [
    'No earlier rule applies, so this one decides',
    ...(earlier ? reasons.explainFailure(earlier, goal) : []),
  ];
}

const cutShort = new WeakMap<Knowledge, Map<string, Knowledge | undefined>>();

/** The knowledge with only the ordered rules that come before one, if any do. It is made once. */
function keepRulesBefore(id: string, knowledge: Knowledge, concept: string) {
  const known = cutShort.get(knowledge) ?? new Map<string, Knowledge | undefined>();
  cutShort.set(knowledge, known);
  const key = `${concept} ${id}`;
  if (known.has(key)) return known.get(key);
  const all = (knowledge.definition(concept)?.parts ?? [])
    .flatMap((part) => (isFactBlock(part) ? [] : part))
    .map(({ head, body, promoted = '' }) => ({ head, body, id: promoted }));
  const rules = all.slice(
    0,
    all.findIndex((rule) => rule.id === id),
  );
  const promotion = { kind: 'definition', ordered: true, rules } as const;
  known.set(key, rules.length > 0 ? knowledge.withPromoted(concept, promotion) : undefined);
  return known.get(key);
}

function shorten(reasons: readonly string[]): string[] {
  const shown = reasons
    .slice(0, MOST_REASONS)
    .map((reason) => [...reason].slice(0, LONGEST_REASON).join(''));
  return reasons.length > MOST_REASONS ? [...shown, '…and more'] : shown;
}
