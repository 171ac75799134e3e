import { defineCommand } from '@/server/workspace/core/command';
import type { DataOf } from '@/server/workspace/core/event';
import { BlindnessSet } from './events';
import { loadWithGroup } from './groups';

export const setBlindness = defineCommand({
  name: 'SetBlindness',
  permission: 'curate',
  load: (view, input: DataOf<typeof BlindnessSet>) => loadWithGroup(view, input.concept),
  decide: ({ blind }, all) =>
    all
      .filter(({ isUnblinded }) => blind !== !isUnblinded)
      .map(({ id }) => BlindnessSet.with({ concept: id, blind })),
});
