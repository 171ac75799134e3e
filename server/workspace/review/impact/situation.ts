import { dependentsOf } from '@/server/learn/dependencies';
import type { Knowledge } from '@/server/logic/knowledge';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { readClause } from '@/server/logic/syntax/read';
import type { Clause } from '@/server/logic/term';
import { type Concept, concepts } from '@/server/workspace/data/concepts/concepts';
import { list, type View } from '@/server/workspace/core/view';
import { type Judge, judgeFor } from '@/server/workspace/decisions/deciding/judge';
import { basicKnowledgeOf } from '@/server/workspace/data/knowledge/load';
import { phrasebookOf } from '@/server/workspace/data/knowledge/phrasebook';
import type { Change } from '../proposals/events';
import { draftOf, loadGround, type Plan, planOf } from '../proposals/plan';
import { type PromotedRule, ruleBaseOf } from '@/server/workspace/data/rule-base/releases';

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
  /** The concept's rules as they are, and as they would be. */
  readonly rulesBefore: readonly PromotedRule[];
  readonly rules: readonly PlannedRule[];
  readonly basic: Knowledge;
  readonly before: Judge;
  readonly after: Judge;
  /** The predicates whose answers could change, and the concepts among them. */
  readonly affected: ReadonlySet<string>;
  readonly concepts: readonly Concept[];
  readonly phrasebook: Phrasebook;
}

/** Against the current release or, with `asOf`, an earlier one. The cases are today's in both. */
export async function situationOf(
  view: View,
  concept: string,
  change: Change,
  { asOf, isDraft }: { asOf?: number; isDraft?: boolean } = {},
): Promise<Situation> {
  const [ground, basic, ruleBase, known, phrasebook] = await Promise.all([
    loadGround(view, concept, change, asOf),
    basicKnowledgeOf(view),
    ruleBaseOf(view, asOf),
    list(view, concepts),
    phrasebookOf(view),
  ]);
  const plan = (isDraft ? draftOf : planOf)(ground, change);
  const ids = known.map(({ id }) => id);
  const before = judgeFor(basic, ruleBase, ids);
  const after = judgeFor(
    basic,
    [...ruleBase.filter((rules) => rules.concept !== concept), plan],
    ids,
  );
  const affected = new Set(
    [before, after].flatMap(({ knowledge }) => [...dependentsOf(knowledge, [concept])]),
  );
  return {
    view,
    release: ground.release,
    concept: ground.concept,
    plan,
    rulesBefore: ground.base?.rules ?? [],
    rules: plan.rules.map(({ id, clause }) => ({
      id,
      clause: readClause(clause),
      added: plan.added.includes(id),
    })),
    basic,
    before,
    after,
    affected,
    concepts: known.filter(({ id }) => affected.has(id)),
    phrasebook,
  };
}
