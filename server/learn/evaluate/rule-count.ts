import type { Learned, Method } from '../method';

/**
 * The method as it is when a user has picked a point of its curve: it gives the rules of the largest
 * point that has at most so many. Cross-validating it therefore measures that very choice.
 */
export function withRuleCount(method: Method, most: number | undefined): Method {
  if (most === undefined) return method;
  return {
    ...method,
    learn: (task, settings, run) =>
      pickRuleCount(method.learn(task, settings, { ...run, rulesOnly: false }), most),
  };
}

function pickRuleCount(learned: Learned, most: number): Learned {
  const { ruleCountCurve: curve = [] } = learned;
  const picked = curve.findLast(({ ruleCount }) => ruleCount <= most);
  if (!picked || picked.chosen) return learned;
  return {
    ...learned,
    rules: picked.rules,
    // These describe the method's own rules.
    referralCurve: undefined,
    heldOutCells: undefined,
    findings: learned.findings.filter(({ clause, examples }) => !(clause ?? examples)),
  };
}
