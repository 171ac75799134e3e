/** The foundation that a proposal would release. It follows the sources until the proposal is promoted. */
import { PrecedentError } from '@/server/errors';
import { digestFoundation } from '@/server/model/rule-sets/compare';
import { fixFoundation } from '@/server/model/rule-sets/fix';
import {
  listDefinitions,
  NO_FOUNDATION,
  type ReleasedRuleSet,
} from '@/server/model/rule-sets/rule-set';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadRuleSet, loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import type { RuleChange } from './events';
import { planDraft, loadGround, planChange, refuseEmptyChange } from './plan';

export interface PlanOptions {
  /** An earlier release to make the change to. */
  readonly asOf?: number;
  /** A draft may change nothing yet. */
  readonly isDraft?: boolean;
}

/** The rule sets in force on either side of a change. */
export async function planRuleSets(
  view: View,
  concept: string,
  change: RuleChange,
  { asOf, isDraft }: PlanOptions = {},
) {
  const [ground, basic, before] = await Promise.all([
    loadGround(view, concept, change, asOf),
    loadBasicKnowledge(view),
    loadRuleSets(view, asOf),
  ]);
  const plan = (isDraft ? planDraft : planChange)(ground, change);
  const { kind, ordered, rules, helpers } = plan;
  // A rollback brings a definition back whole. A shortcut is only ever used with today's basic rules.
  const foundation =
    ground.target && kind === 'definition'
      ? (await loadRuleSet(view, ground.target)).foundation
      : fixFoundation(basic, plan, before);
  const release = ground.release + 1;
  const planned: ReleasedRuleSet = { concept, kind, ordered, rules, helpers, release, foundation };
  const after = [...before.filter((one) => one.concept !== concept), planned];

  const definitions = listDefinitions(after);
  const replaced = before.find((one) => one.concept === concept)?.foundation ?? NO_FOUNDATION;
  const digest = digestFoundation(foundation, definitions);
  const changesFoundation = digest !== digestFoundation(replaced, definitions);
  if (!isDraft && !changesFoundation) refuseEmptyChange(ground, plan);
  return {
    ground,
    plan,
    basic,
    before,
    after,
    foundation: {
      replaced,
      planned: foundation,
      definitions,
      digest,
      isChanged: changesFoundation,
    },
  };
}

export type PlannedFoundation = Awaited<ReturnType<typeof planRuleSets>>['foundation'];

/** Gives the digest that an approval is bound to, and refuses if the reviewer saw another. */
export const checkFoundation = defineTask({
  name: 'check-foundation',
  async run(view, input: { concept: string; change: RuleChange; seen?: string }): Promise<string> {
    const { digest } = (await planRuleSets(view, input.concept, input.change)).foundation;
    if ((input.seen ?? digest) === digest) return digest;
    throw new PrecedentError(
      'conflict',
      'The helper rules or reference data under this proposal have changed. Look at it again first.',
    );
  },
});
