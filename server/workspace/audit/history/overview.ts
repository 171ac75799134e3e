import { concepts } from '@/server/workspace/data/concepts/concepts';
import type { Projection } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { inquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { proposals } from '@/server/workspace/review/proposals/proposals';
import { QueryAsked } from '@/server/workspace/data/queries/events';
import { listConceptReleases } from '@/server/workspace/data/rule-base/releases';

/** Summarises a workspace's progress from cases through labels and rules to decisions. */
export async function loadOverview(view: View) {
  const any = async (projection: Projection) => (await view.count(projection, { limit: 1 })) > 0;
  const [sources, ruleBase, asked, declared, inquired, proposed] = await Promise.all([
    listStoredSources(view),
    listConceptReleases(view),
    view.latest(QueryAsked, { limit: 1 }),
    any(concepts),
    any(inquiries),
    any(proposals),
  ]);
  const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);
  return {
    facts: sum(sources.map(({ facts }) => facts)),
    basicRules: sum(sources.map(({ rules }) => rules)),
    promotedRules: sum(ruleBase.map(({ rules }) => rules.length)),
    asked: asked.length > 0,
    declared,
    inquired,
    proposed,
  };
}
