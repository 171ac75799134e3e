/** Loads what a release's exports are made from. */
import { packRelease } from '@/server/formats/release/pack';
import { LinkedRuleBase } from '@/server/model/rule-sets/rule-base';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import type { ReleaseData, ReleaseIdentity } from '@/server/runtime/release-data';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { loadRelease } from '@/server/workspace/data/rule-base/releases';
import { loadCaseSchema } from '@/server/workspace/decisions/deciding/case-schema';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { readClause } from '@/server/logic/syntax/read';
import { listNamedClasses } from '@/server/workspace/data/concepts/rule-classes';
import { describeRuleBase } from '../releases/browse';

/** `choose` picks the concepts to export. Those that they call are in `ruleSets` either way. */
export async function loadExported(
  view: View,
  number: number,
  choose: (concepts: readonly string[]) => readonly string[],
) {
  const { release, time, position, hash } = await loadRelease(view, number);
  const then = view.at(position);
  const [{ name }, base, ruleSets, basic, phrasebook] = await Promise.all([
    loadSettings(then),
    describeRuleBase(then, number),
    loadRuleSets(view, number),
    loadBasicKnowledge(view),
    loadPhrasebook(then),
  ]);
  const checkpoint = { workspace: view.workspace, position, hash };
  const identity: ReleaseIdentity = { name, release, time, checkpoint };
  const chosen = choose(base.concepts.map(({ concept }) => concept));
  const concepts = base.concepts.filter(({ concept }) => chosen.includes(concept));
  return { identity, concepts, ruleSets, basic, phrasebook };
}

export type Exported = Awaited<ReturnType<typeof loadExported>>;

/** Each concept is linked as it is for the API's decisions, so that outcomes and reasons are the same. */
export function loadCaseSchemas(view: View, { basic, ruleSets, concepts, identity }: Exported) {
  const ruleBase = new LinkedRuleBase(basic, ruleSets);
  return Promise.all(
    concepts.map(async ({ concept: id }) => {
      // An export says the classes of its release, however they have been renamed before or since.
      const { classes } = await loadConcept(view.at(identity.checkpoint.position), id);
      const named = ruleSets
        .flatMap(({ rules }) => rules)
        .flatMap(({ clause }) => listNamedClasses(readClause(clause), id));
      const concept = { id, classes: classes && [...new Set([...classes, ...named])] };
      return loadCaseSchema(view, ruleBase.forConcept(id), concept);
    }),
  );
}

export function packExported(
  { ruleSets, phrasebook }: Exported,
  schemas: readonly CaseSchema[],
  withFacts: boolean | undefined,
): ReleaseData {
  const predicates = ruleSets.flatMap(({ foundation }) => foundation.predicates);
  const withFixedFacts = predicates.filter((one) => one.fixed.length > 0 || !one.takesLiveFacts);
  const fixed = new Set(withFixedFacts.map(({ predicate }) => predicate));
  const facts = withFacts === undefined ? 'looked-up' : withFacts ? 'all' : 'none';
  return packRelease(schemas, { phrasebook, facts, fixed });
}
