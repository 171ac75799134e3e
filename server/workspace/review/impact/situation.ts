import { findDependentPredicates } from '@/server/learn/dependencies';
import type { Knowledge } from '@/server/logic/knowledge';
import { fixFoundation } from '@/server/model/rule-sets/fix';
import { LinkedRuleBase } from '@/server/model/rule-sets/rule-base';
import { writeClause } from '@/server/logic/syntax/write';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { readClause } from '@/server/logic/syntax/read';
import type { Clause } from '@/server/logic/term';
import { type Concept, concepts } from '@/server/workspace/data/concepts/concepts';
import { list, type View } from '@/server/workspace/core/view';
import { type Judge, getCachedJudge } from '@/server/workspace/decisions/deciding/judge';
import { linkRuleBase } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import type { RuleChange } from '../proposals/events';
import { type PlannedFoundation, type PlanOptions, planRuleSets } from '../proposals/foundation';
import type { Plan } from '../proposals/plan';
import type { ReleasedRule } from '@/server/workspace/data/rule-base/releases';

export interface PlannedRule {
  readonly id: number;
  readonly clause: Clause;
  readonly added: boolean;
}

/** A change to one concept's rules, with the rule base on either side of it. */
export interface Situation {
  readonly view: View;
  readonly release: number;
  readonly concept: Concept;
  readonly plan: Plan;
  readonly foundation: PlannedFoundation;
  /** The concept's rules as they are, and as they would be. */
  readonly rulesBefore: readonly ReleasedRule[];
  readonly rules: readonly PlannedRule[];
  readonly basic: Knowledge;
  readonly before: Judge;
  readonly after: Judge;
  /** The knowledge that would decide the concept if its rules called all that these clauses call. */
  linkVariants(variants: readonly Clause[]): Knowledge;
  /** The predicates whose answers could change, and the concepts among them. */
  readonly affected: ReadonlySet<string>;
  readonly concepts: readonly Concept[];
  readonly phrasebook: Phrasebook;
}

/** Against the current release or, with `asOf`, an earlier one. The cases are today's in both. */
export async function compileBeforeAndAfter(
  view: View,
  concept: string,
  change: RuleChange,
  options: PlanOptions = {},
): Promise<Situation> {
  const [{ ground, plan, basic, foundation, ...ruleSets }, known, wording] = await Promise.all([
    planRuleSets(view, concept, change, options),
    list(view, concepts),
    loadPhrasebook(view),
  ]);
  // An edit must never rewrite a call of the team's own `member/2`, and sources from before the
  // upgrade do not record what they redefine, so the compiled sources are asked.
  const phrasebook = wording.withRedefinitions(basic);
  const ids = known.map(({ id }) => id);
  const before = getCachedJudge(linkRuleBase(basic, ruleSets.before), ids);
  const after = getCachedJudge(linkRuleBase(basic, ruleSets.after), ids);
  const affected = new Set(
    [before, after].flatMap(({ knowledge }) => [...findDependentPredicates(knowledge, [concept])]),
  );

  function linkVariants(variants: readonly Clause[]): Knowledge {
    const own = after.forConcept(concept);
    if (own === after.knowledge) return own;
    // The concept's own knowledge holds only what its rules reach, and a variant may reach further.
    const rules = [...plan.rules, ...variants.map((one) => ({ id: 0, clause: writeClause(one) }))];
    const wider = fixFoundation(basic, { ...plan, rules }, ruleSets.before);
    if (wider.calls.every((call) => foundation.planned.calls.includes(call))) return own;
    const widened = ruleSets.after.map((one) =>
      one.concept === concept ? { ...one, foundation: wider } : one,
    );
    return new LinkedRuleBase(basic, widened).forConcept(concept).withDeclared(ids);
  }

  return {
    view,
    release: ground.release,
    concept: ground.concept,
    plan,
    foundation,
    rulesBefore: ground.base?.rules ?? [],
    rules: plan.rules.map(({ id, clause }) => ({
      id,
      clause: readClause(clause),
      added: plan.added.includes(id),
    })),
    basic,
    before,
    after,
    linkVariants,
    affected,
    concepts: known.filter(({ id }) => affected.has(id)),
    phrasebook,
  };
}
