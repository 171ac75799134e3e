import { formatCount } from '@/server/counts';
import type { LearnerFinding } from '../../../method';
import type { Example } from '../../../task';

const OUTCOMES = {
  followed: 'The search preferred the columns and words that they pointed at.',
  unhelpful:
    'These rules rest on the labels alone, because following the reasons did not describe the labels better.',
  unusable:
    'These rules rest on the labels alone, because reasons steer only rules that are made from a table’s usable columns alone.',
};

/** Says what became of people's reasons. Without any, there is nothing to say. */
export function reportReasons(
  examples: readonly Example[],
  outcome: keyof typeof OUTCOMES,
): LearnerFinding[] {
  const count = examples.filter(({ reasons }) => reasons?.length).length;
  if (count === 0) return [];
  const cases = formatCount(count, 'case');
  return [
    { kind: `reasons-${outcome}`, message: `People said why for ${cases}. ${OUTCOMES[outcome]}` },
  ];
}
