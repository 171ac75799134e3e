/** A decision in words: what was concluded, and why. */
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import { getArguments, atom, callable, type Term } from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import { listRedefined, Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import type { Case, Decision, RuleSet } from './decision';
import { findEndlessRule } from './endless-rule';
import { type DecisionQuery, makeQuestion } from './question';
import { BY_DEFAULT, KNOWN_FACT, MOST_REASONS, Reasons } from './reasons';
import { refersToPerson } from './refer';
import { listRowReasons } from './row-reasons';
import type { RowDecision } from './row-rules';

const LONGEST_REASON = 1000;

const ownPhrasebooks = new WeakMap<Knowledge, Phrasebook>();

function getPhrasebook({ knowledge, phrasebook }: RuleSet): Phrasebook {
  let found = phrasebook ?? ownPhrasebooks.get(knowledge);
  if (!found) {
    found = new Phrasebook(knowledge.templates, getSchema(knowledge), listRedefined(knowledge));
    ownPhrasebooks.set(knowledge, found);
  }
  return found;
}

/** `byRow` is the same decision, if the fast path made it. */
export function giveReasons(
  ruleSet: RuleSet,
  given: Case,
  decision: Decision,
  byRow: RowDecision | undefined,
): string[] {
  const phrasebook = getPhrasebook(ruleSet);
  const quick = byRow && listRowReasons(phrasebook, byRow);
  if (quick) return shorten(quick);
  if (decision.kind === 'gave-up' && decision.cause === 'budget') {
    const id = findEndlessRule(ruleSet, given)?.promoted;
    if (id) return [`Rule ${id} does not finish on this case. ${decision.message}`];
  }
  const question = makeQuestion(ruleSet.concept, given);
  const reasons = new Reasons(ruleSet.knowledge, phrasebook, { ...question.options, alone: false });
  return shorten(listReasons(reasons, ruleSet, question, decision));
}

export function wordConclusion(ruleSet: RuleSet, given: Case, decision: Decision): string {
  const phrasebook = getPhrasebook(ruleSet);
  const { goal, hasClasses } = makeQuestion(ruleSet.concept, given);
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
  if (rule?.promoted === undefined) return [KNOWN_FACT];
  const earlier = hasClasses && keepRulesBefore(rule.promoted, knowledge, concept);
  return [BY_DEFAULT, ...(earlier ? reasons.explainFailure(earlier, goal) : [])];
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

const cutText = (reason: string) =>
  reason.length <= LONGEST_REASON ? reason : [...reason].slice(0, LONGEST_REASON).join('');

function shorten(reasons: readonly string[]): string[] {
  if (reasons.length <= MOST_REASONS) return reasons.map(cutText);
  return [...reasons.slice(0, MOST_REASONS).map(cutText), '…and more'];
}
