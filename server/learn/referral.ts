/** Referring unsure cases to a person, for the rules of any method. */
import type { ReferralPoint, RuleSupport } from './method';

/** How often a rule is expected to be right: on held-out cases where that is known, and else on its own. */
export const getPrecision = ({ heldOutPrecision, right, cases }: RuleSupport): number =>
  heldOutPrecision ?? (cases > 0 ? right / cases : 0);

/** `supports` has one entry for each rule, and one for the cases that no rule takes. */
export function traceReferrals(supports: readonly RuleSupport[]): ReferralPoint[] {
  const used = supports.filter(({ cases }) => cases > 0);
  const countCases = (some: readonly RuleSupport[]) =>
    some.reduce((sum, { cases }) => sum + cases, 0);
  const levels = new Set(used.map((support) => Math.floor(100 * getPrecision(support)) / 100));
  return [...levels]
    .sort((a, b) => a - b)
    .map((referBelow) => {
      const deciding = used.filter((support) => getPrecision(support) >= referBelow - 1e-9);
      const right = deciding.reduce((sum, one) => sum + one.cases * getPrecision(one), 0);
      const decided = countCases(deciding);
      return { referBelow, decided: decided / countCases(used), accuracy: right / decided };
    });
}
