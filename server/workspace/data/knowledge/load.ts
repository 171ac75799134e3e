/** The knowledge of a workspace, for tasks. The first call in a thread may compile for seconds. */
import { LRUCache } from 'lru-cache';
import type { Knowledge } from '@/server/logic/knowledge';
import { digestFoundation } from '@/server/model/rule-sets/compare';
import { LinkedRuleBase } from '@/server/model/rule-sets/rule-base';
import type { ReleasedRuleSet } from '@/server/model/rule-sets/rule-set';
import { sha256 } from '@/server/workspace/core/content';
import { list, type View } from '@/server/workspace/core/view';
import { referenceSources } from '../sources/reference-data';
import { listStoredSources } from '../sources/sources';
import { compileSources } from './compile';
import { loadRuleSets } from './load-rule-sets';
import { addQueuedFacts } from './queued-facts';

const RULE_BASES_KEPT = 6;

const linked = new WeakMap<Knowledge, { id: number; kept: LRUCache<string, LinkedRuleBase> }>();
let knowledgesSeen = 0;

/** The facts and basic rules as the sources state them, without promoted rules. */
export async function loadSourceKnowledge(view: View): Promise<Knowledge> {
  const [stored, referenceData] = await Promise.all([
    listStoredSources(view),
    list(view, referenceSources),
  ]);
  return compileSources(view, stored, referenceData);
}

/** The sources, with the facts of the cases that decisions have sent to the team. */
export async function loadBasicKnowledge(view: View): Promise<Knowledge> {
  return addQueuedFacts(view, await loadSourceKnowledge(view));
}

/** Gives the same object again for the same rules, because compiled code and outcomes are kept with it. */
export function linkRuleBase(
  basic: Knowledge,
  ruleSets: readonly ReleasedRuleSet[],
): LinkedRuleBase {
  const { id, kept } = linked.get(basic) ?? {
    id: ++knowledgesSeen,
    kept: new LRUCache<string, LinkedRuleBase>({ max: RULE_BASES_KEPT }),
  };
  linked.set(basic, { id, kept });
  const contents = ruleSets.map((one) => ({
    ...one,
    foundation: digestFoundation(one.foundation, new Set()),
  }));
  const key = sha256(JSON.stringify([id, contents]));
  const ruleBase = kept.get(key) ?? new LinkedRuleBase(basic, ruleSets, key);
  kept.set(key, ruleBase);
  return ruleBase;
}

/** The rules in force, today or as of a release, with today's live facts. */
export async function loadRuleBase(view: View, release?: number): Promise<LinkedRuleBase> {
  const [basic, ruleSets] = await Promise.all([
    loadBasicKnowledge(view),
    loadRuleSets(view, release),
  ]);
  return linkRuleBase(basic, ruleSets);
}

/** The knowledge that questions are asked of: the sources, with the rules in force. */
export async function loadWorkspaceKnowledge(view: View, release?: number): Promise<Knowledge> {
  return (await loadRuleBase(view, release)).knowledge;
}

/** The knowledge that decides one concept, in which every name means what its release fixed. */
export async function loadConceptKnowledge(
  view: View,
  concept: string,
  release?: number,
): Promise<Knowledge> {
  return (await loadRuleBase(view, release)).forConcept(concept);
}
