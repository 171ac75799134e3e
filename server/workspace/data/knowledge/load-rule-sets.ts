/** Reads the rule sets that releases fixed. */
import { LRUCache } from 'lru-cache';
import type { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { getPredicate } from '@/server/logic/term';
import { fixFoundation } from '@/server/model/rule-sets/fix';
import type { ConceptRules, Foundation, ReleasedRuleSet } from '@/server/model/rule-sets/rule-set';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { sha256, decodeContent } from '@/server/workspace/core/content';
import { list, type View } from '@/server/workspace/core/view';
import { inForceBeforeUpgrade, type Release, listConceptReleases } from '../rule-base/releases';
import { sourcesBeforeUpgrade } from '../sources/sources';
import { compileStoredSources, identifyRevision } from './compile';

const foundations = clearedOnErasure(new LRUCache<string, Foundation>({ maxSize: 200_000_000 }));

async function remember(key: string, load: () => Promise<string>): Promise<Foundation> {
  const known = foundations.get(key);
  if (known) return known;
  const text = await load();
  const foundation = JSON.parse(text) as Foundation;
  foundations.set(key, foundation, { size: text.length + 1000 });
  return foundation;
}

/**
 * The foundation that some rules had before releases fixed one: the sources as they stood at the
 * upgrade. At an earlier position of the log these are the sources of that day, so an old decision
 * reruns as it was made.
 */
export async function loadFoundationBeforeUpgrade(
  view: View,
  { concept, kind, ordered, rules, helpers }: ConceptRules,
): Promise<Foundation> {
  const [stored, released] = await Promise.all([
    list(view, sourcesBeforeUpgrade),
    list(view, inForceBeforeUpgrade),
  ]);
  const own = { concept, kind, ordered, rules, helpers };
  const basis = [stored.map(identifyRevision), released.map(({ hash }) => hash), own];
  return remember(`${view.workspace} ${sha256(JSON.stringify(basis))}`, async () => {
    const ruleBase = released.filter((one) => one.rules.length > 0 && one.concept !== concept);
    const isEarlier = (other: Release) =>
      released.indexOf(other) < released.findIndex((one) => one.concept === concept);
    const earlier = addHelpers(
      await compileStoredSources(view, stored, []),
      ruleBase.filter(isEarlier),
    );
    const kept = helpers.filter((text) => !earlier.has(getPredicate(readClause(text).head)));
    const later = ruleBase.filter((one) => !isEarlier(one));
    const knowledge = addHelpers(earlier, [{ helpers: kept }, ...later]);
    const others = ruleBase.map((one) => ({ ...one, foundation: undefined }));
    return JSON.stringify(fixFoundation(knowledge, { ...own, helpers: kept }, others));
  });
}

/** Before the upgrade, a helper gave way to any predicate of its name that was already defined. */
function addHelpers(basic: Knowledge, ruleBase: readonly Pick<Release, 'helpers'>[]): Knowledge {
  return ruleBase.reduce((knowledge, { helpers }) => {
    const needed = helpers
      .map((text) => readClause(text))
      .filter(({ head }) => !knowledge.has(getPredicate(head)));
    return needed.length > 0 ? knowledge.withClauses(needed) : knowledge;
  }, basic);
}

export async function loadRuleSet(view: View, made: Release): Promise<ReleasedRuleSet> {
  const { concept, kind, ordered, rules, helpers, release, foundation: stored } = made;
  const foundation = stored
    ? await remember(`${view.workspace} ${stored.content}`, async () =>
        decodeContent(await view.content(stored.content)),
      )
    : await loadFoundationBeforeUpgrade(view, made);
  return { concept, kind, ordered, rules, helpers, release, foundation };
}

/** The rule sets in force, today or as of a release. For tasks. */
export async function loadRuleSets(view: View, asOf?: number): Promise<ReleasedRuleSet[]> {
  const ruleSets: ReleasedRuleSet[] = [];
  // One at a time, so that sources from before the upgrade are compiled only once.
  for (const made of await listConceptReleases(view, asOf))
    ruleSets.push(await loadRuleSet(view, made));
  return ruleSets;
}
