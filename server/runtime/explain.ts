/** A decision in words: what was concluded, and why. */
import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock, type Rule } from '@/server/logic/knowledge/source';
import { leavesOf, type Proof } from '@/server/logic/proofs/proof';
import { whyNot } from '@/server/logic/proofs/why-not';
import { solve } from '@/server/logic/solve';
import { argsOf, atom, callable, predicateOf, type Term } from '@/server/logic/term';
import { conjunction, substitute, unify } from '@/server/logic/terms';
import { getSchema } from '@/server/model/schema/get-schema';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import type { Decision, Explanation, RuleSet } from './decision';
import type { Question } from './question';
import { isReferringGoal, refersToPerson } from './refer';

const MOST_REASONS = 20;
const LONGEST_REASON = 1000;

export function explain(ruleSet: RuleSet, question: Question, decision: Decision): Explanation {
  const { knowledge, phrasebook = new Phrasebook(knowledge.templates, getSchema(knowledge)) } =
    ruleSet;
  const { goal, hasClasses } = question;
  const withClass = (term: Term = atom('…')) =>
    hasClasses ? callable(goal.name, argsOf(goal).with(-1, term)) : goal;
  const asked = () => plainSentence(phrasebook.goal(withClass()));
  const explainer = new Explainer(knowledge, phrasebook, question);
  switch (decision.kind) {
    case 'gave-up':
      return { conclusion: `It is not known whether ${asked()}`, reasons: [decision.message] };
    case 'refer':
      return {
        conclusion: `A person must decide whether ${asked()}`,
        reasons: shorten(explainer.explainReferral(decision.rule)),
      };
    case 'no':
    case 'no-rule':
      return {
        conclusion: hasClasses
          ? `No rule completes “${asked()}”`
          : plainSentence(phrasebook.denial(goal)),
        reasons: shorten(explainer.explainFailure(knowledge)),
      };
    case 'yes':
    case 'class':
      return {
        conclusion: plainSentence(
          phrasebook.goal(decision.kind === 'class' ? withClass(decision.class) : goal),
        ),
        reasons: shorten(explainer.explainSuccess()),
      };
  }
}

class Explainer {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly phrasebook: Phrasebook,
    private readonly question: Question,
  ) {}

  explainSuccess(): string[] {
    const { goal, hasClasses, options } = this.question;
    const proof = solve(this.knowledge, goal, { ...options, proofs: true }).next()?.proof;
    if (!proof) return ['The proof is too large to show'];
    if (proof.children.length > 0) return this.wordProof(proof);
    const promoted = proof.rule?.promoted;
    if (promoted === undefined) return ['This is a known fact'];
    const earlier = hasClasses && keepRulesBefore(promoted, this.knowledge, predicateOf(goal));
    return [
      'No earlier rule applies, so this one decides',
      ...(earlier ? this.explainFailure(earlier) : []),
    ];
  }

  explainReferral(rule: Rule | undefined): string[] {
    const { goal, options } = this.question;
    const bindings = rule && refersToPerson(rule) && unify(rule.head, goal);
    const indirect = ['A rule that this decision depends on refers the case to a person'];
    if (!bindings) return indirect;
    const conditions = rule.body.slice(0, rule.body.findIndex(isReferringGoal));
    if (conditions.length === 0) return ['No earlier rule applies, so the case goes to a person'];
    const body = substitute(conjunction(conditions), bindings);
    try {
      const proof = solve(this.knowledge, body, { ...options, proofs: true }).next()?.proof;
      return proof ? this.wordProof(proof) : indirect;
    } catch (error) {
      if (isPrecedentError(error)) return indirect;
      throw error;
    }
  }

  /** For each rule, closest first, the condition that failed, followed down to a fact or a test. */
  explainFailure(knowledge: Knowledge): string[] {
    const { phrasebook, question } = this;
    const { attempts } = whyNot(knowledge, question.goal, { ...question.options, alone: false });
    if (attempts.length === 0) return ['No rule or fact fits this case'];
    return attempts.map(({ rule, held, failed }) => {
      let cause = failed;
      while (cause.attempts[0]) cause = cause.attempts[0].failed;
      const denials = [...new Set([failed, cause])].map((one) =>
        plainSentence(phrasebook.denial(one.goal)),
      );
      const which = rule?.promoted === undefined ? 'A basic rule' : `Rule ${rule.promoted}`;
      // A failed comparison of bare numbers means little without the fact that gave them.
      const given = held
        .slice(-1)
        .map((one) => `${plainSentence(phrasebook.goal(one, held))}, but `);
      return `${which} does not apply: ${given.join('')}${denials.join(', since ')}`;
    });
  }

  private wordProof(proof: Proof): string[] {
    const leaves = leavesOf(proof)
      .slice(0, MOST_REASONS + 1)
      .map(({ goal }) => goal);
    return leaves.map((leaf) => plainSentence(this.phrasebook.goal(leaf, leaves)));
  }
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
