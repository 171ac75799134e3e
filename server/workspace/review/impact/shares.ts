/** Past `LIMITS.ruleTests`, single rules are tried on a share of the cases. */
import { LIMITS } from '@/server/limits';
import type { Instance } from '@/server/workspace/labelling/labels/instances';

export interface Shares {
  readonly labelled: number;
  readonly unlabelled: number;
}

/** It goes down in steps of 4%, so that one more case seldom changes the sample. */
function shareOf(cases: number, room: number): number {
  if (room <= 0) return 0;
  return cases <= room ? 1 : 2 ** (Math.floor(16 * Math.log2(room / cases)) / 16);
}

/** Labelled cases have the first claim. */
export function divideTestBudget(
  rules: number,
  { cases, labelled }: { cases: number; labelled: number },
): Shares {
  const room = Math.ceil(LIMITS.ruleTests / Math.max(rules, 1));
  return {
    labelled: shareOf(labelled, room),
    unlabelled: shareOf(cases - labelled, room - labelled),
  };
}

export const sharesAmong = (rules: number, instances: readonly Instance[]): Shares =>
  divideTestBudget(rules, {
    cases: instances.length,
    labelled: instances.filter(({ label }) => label !== null).length,
  });

/** Ids are hashes, so those that end in a low number are a fair sample. */
export function within(shares: Shares, instances: readonly Instance[]): Instance[] {
  return instances.filter(({ id, label }) => {
    const share = label === null ? shares.unlabelled : shares.labelled;
    return share === 1 || parseInt(id.slice(-8), 16) < share * 2 ** 32;
  });
}
