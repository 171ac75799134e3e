/** All that deciding a concept's cases needs. A thread remembers it, so that most decisions read no database. */
import { LRUCache } from 'lru-cache';
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import type { RuleSet } from '@/server/runtime/decision';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { conceptName } from '@/server/workspace/core/concept-name';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { linkRuleBase, loadSourceKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { currentRelease, loadRelease } from '@/server/workspace/data/rule-base/releases';
import { lastChange } from '@/server/workspace/data/sources/sources';
import { loadSpotCheckShare } from '../referrals/spot-checks';
import { loadCaseSchema } from './case-schema';

export interface OpenConcept {
  readonly ruleSet: Required<RuleSet>;
  readonly release: number;
  readonly schema: CaseSchema;
  readonly spotCheckShare: number;
}

/** How a workspace stands for one concept. While the key stays the same, so does every decision. */
export interface ConceptVersion {
  readonly key: string;
  /** A position of the log at which it stood so. */
  readonly position: number;
}

/** It costs one query and compiles nothing, so the request thread can ask. */
export async function loadConceptVersion(
  view: View,
  id: string,
  release?: number,
): Promise<ConceptVersion> {
  const [{ classes }, answers = 0, sentences = 0, share] = await Promise.all([
    loadConcept(view, id),
    view.get(lastChange, 'answers'),
    view.get(lastChange, 'sentences'),
    loadSpotCheckShare(view, id),
  ]);
  return {
    key: JSON.stringify([view.workspace, id, release, classes, answers, sentences, share]),
    // Outside a snapshot, these reads may see an append that came after the view was opened.
    position: Math.max(view.position, answers, sentences),
  };
}

// An opened concept lives only as long as its compiled sources, whose memory is limited elsewhere.
const sourcesByVersion = clearedOnErasure(new LRUCache<string, WeakRef<Knowledge>>({ max: 1000 }));
const openedBySources = new WeakMap<Knowledge, LRUCache<string, OpenConcept>>();

export function recallConcept({ key }: ConceptVersion): OpenConcept | undefined {
  const sources = sourcesByVersion.get(key)?.deref();
  return sources && openedBySources.get(sources)?.get(key);
}

/** The rules of a concept, in force or as of a release, with the schema that its cases are read by. */
export async function openConcept(view: View, id: string, pinned?: number): Promise<OpenConcept> {
  const [concept, version, sources, ruleSets, phrasebook, release, spotCheckShare] =
    await Promise.all([
      loadConcept(view, id),
      loadConceptVersion(view, id, pinned),
      loadSourceKnowledge(view),
      loadRuleSets(view, pinned),
      loadPhrasebook(view),
      pinned === undefined ? currentRelease(view) : loadRelease(view, pinned).then(() => pinned),
      loadSpotCheckShare(view, id),
    ]);
  const knowledge = linkRuleBase(sources, ruleSets).forConcept(id);
  if (!knowledge.has(id)) {
    const when = pinned === undefined ? 'yet' : `in release ${pinned}`;
    throw new PrecedentError(
      'conflict',
      `There are no rules for “${conceptName(id)}” ${when}, so nothing can be decided.`,
    );
  }
  const schema = await loadCaseSchema(view, knowledge, concept);
  const opened = {
    // A source may redefine `member/2` after the release, but the reasons tell what the release calls.
    ruleSet: { concept: id, knowledge, phrasebook: phrasebook.withRedefinitions(knowledge) },
    release,
    schema,
    spotCheckShare,
  };
  const versions = openedBySources.get(sources) ?? new LRUCache<string, OpenConcept>({ max: 20 });
  openedBySources.set(sources, versions.set(version.key, opened));
  sourcesByVersion.set(version.key, new WeakRef(sources));
  return opened;
}
