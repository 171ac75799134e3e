/** Compares a release with another release, and with the sources as they stand. */
import { isDeepStrictEqual } from 'node:util';
import { LIMITS } from '@/server/limits';
import { compareWithSources } from '@/server/model/rule-sets/rule-base';
import { listDefinitions, NO_FOUNDATION } from '@/server/model/rule-sets/rule-set';
import { defineTask } from '@/server/workspace/core/task';
import { list } from '@/server/workspace/core/view';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { diffRules } from '@/server/workspace/data/rule-base/diff';
import { findConceptRelease } from '@/server/workspace/data/rule-base/releases';
import { listTableRows } from '@/server/workspace/data/rule-base/table-rows';
import { proposals } from '../proposals/proposals';
import { releaseNumber } from './browse';
import { diffFoundations } from './foundation-diff';

const isChange = ({ status }: { status: string }) => status !== 'kept';

/** From any release to any other, for each concept that differs. */
export const diffReleases = defineTask({
  name: 'diff-releases',
  async run(view, range: { from: number; to: number }) {
    const before = await loadRuleSets(view, await releaseNumber(view, range.from));
    const after = await loadRuleSets(view, await releaseNumber(view, range.to));
    const phrasebook = await loadPhrasebook(view);
    const concepts = [...new Set([...before, ...after].map(({ concept }) => concept))];
    // A release may change only a name, a rationale or a last row that says no.
    const spellTable = async (concept: string, release: number) =>
      listTableRows(await findConceptRelease(view, concept, release)).map(
        ({ replaces, ...row }) => row,
      );
    const rewritten = new Set<string>();
    for (const concept of concepts) {
      const [was, now] = [
        await spellTable(concept, range.from),
        await spellTable(concept, range.to),
      ];
      if (!isDeepStrictEqual(was, now)) rewritten.add(concept);
    }
    return concepts
      .map((concept) => {
        const [was, now] = [before, after].map((side) =>
          side.find((one) => one.concept === concept),
        );
        return {
          concept,
          rows: diffRules(phrasebook, was?.rules ?? [], now?.rules ?? []),
          helpers: diffFoundations(
            phrasebook,
            was?.foundation ?? NO_FOUNDATION,
            now?.foundation ?? NO_FOUNDATION,
            listDefinitions([...before, ...after]),
          ),
        };
      })
      .filter(({ concept, helpers }) => rewritten.has(concept) || helpers.some(isChange));
  },
});

/** For each concept in force: what its release fixed, and what the sources say instead today. */
export const listFoundations = defineTask({
  name: 'list-foundations',
  async run(view) {
    const ruleSets = await loadRuleSets(view);
    if (ruleSets.length === 0) return [];
    const [basic, phrasebook, open] = await Promise.all([
      loadBasicKnowledge(view),
      loadPhrasebook(view),
      list(view, proposals, {
        indexed: true,
        prefix: 'open',
        descending: true,
        limit: LIMITS.pageSize,
      }),
    ]);
    const definitions = listDefinitions(ruleSets);
    return ruleSets.map((ruleSet) => {
      const { concept, kind, release, foundation } = ruleSet;
      const { today, hasChanged } = compareWithSources(basic, ruleSet, ruleSets);
      const offered = open.find((one) => one.concept === concept && one.change.kind === 'refresh');
      return {
        concept,
        kind,
        release,
        hasChanged,
        proposal: offered?.id ?? null,
        fixed: diffFoundations(
          phrasebook,
          foundation,
          hasChanged ? foundation : today,
          definitions,
        ),
        changes: hasChanged
          ? diffFoundations(phrasebook, foundation, today, definitions).filter(isChange)
          : [],
      };
    });
  },
});
