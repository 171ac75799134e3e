/** A share of the cases that the rules decide also goes to the team, which answers without seeing the outcome. */
import { z } from 'zod';
import { defineCommand } from '@/server/workspace/core/command';
import { sha256 } from '@/server/workspace/core/content';
import { defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, put } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';

export const SpotChecksSet = defineEvent({
  type: 'SpotChecksSet',
  schema: z.object({ concept: z.string(), share: z.number().min(0).max(1) }),
  describe: ({ concept, share }, say) =>
    share === 0
      ? `stopped spot checks on ${say.concept(concept)}`
      : `set spot checks on ${Number((share * 100).toPrecision(6))}% of the decisions on ${say.concept(concept)}`,
  link: ({ data }) => `/decide/monitor?concept=${encodeURIComponent(data.concept)}`,
});

export const spotCheckShares: Projection<number> = {
  name: 'spot-check-share',
  folds: [on(SpotChecksSet, ({ data }) => put(data.concept, data.share))],
};

export const loadSpotCheckShare = async (view: View, concept: string): Promise<number> =>
  (await view.get(spotCheckShares, concept)) ?? 0;

export const setSpotChecks = defineCommand({
  name: 'SetSpotChecks',
  permission: 'review',
  load: (view, { concept }: { concept: string; share: number }) =>
    Promise.all([loadSpotCheckShare(view, concept), loadConcept(view, concept)]),
  decide: (input, [share]) => (input.share === share ? [] : [SpotChecksSet.with(input)]),
});

/**
 * The choice is a hash of the case and the release. An auditor can therefore repeat it, sending a
 * case again does not change it, and it does not depend on the outcome.
 */
export function isSpotCheck(
  share: number,
  decided: { release: number; case: string; facts: string },
): boolean {
  if (share === 0) return false;
  const hash = sha256(`${decided.release}\n${decided.case}\n${decided.facts}`);
  return parseInt(hash.slice(0, 8), 16) / 2 ** 32 < share;
}
