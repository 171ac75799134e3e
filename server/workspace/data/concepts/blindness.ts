import { defineCommand } from '@/server/workspace/core/command';
import type { DataOf } from '@/server/workspace/core/event';
import { loadConcept } from './concepts';
import { BlindnessSet } from './events';

export const setBlindness = defineCommand({
  name: 'SetBlindness',
  permission: 'curate',
  load: (view, input: DataOf<typeof BlindnessSet>) => loadConcept(view, input.concept),
  decide: (input, { isUnblinded }) =>
    input.blind === !isUnblinded ? [] : [BlindnessSet.with(input)],
});
