/** Says why the table search found no rule, and what could change that. */
import type { LearnerFinding } from '../../method';
import type { Fit, TableProblem } from './search/fit';

/** With fewer cases of a class than this, hardly any pattern in them can be told from chance. */
const FEW_CASES = 10;

export function explainNoRule(problem: TableProblem, fit: Fit): LearnerFinding {
  return { kind: 'no-rule', message: findReason(problem, fit) };
}

function findReason({ catalogue, wishes }: TableProblem, { objective, list }: Fit): string {
  const ignoring = wishes.ignoredColumns?.length
    ? ' Allowing an ignored column could also help.'
    : '';
  if (catalogue.isEmpty)
    return `No rule was learned, because the cases have no column that rules may use. Add one, or make one usable.${ignoring}`;
  if (list.fallback === objective.referral)
    return `No rule was found that is right as often as you ask, so every case is referred. You could ask for less, or add columns that tell the cases apart.${ignoring}`;
  const others = objective.cases.without(objective.members[list.fallback]!).count();
  if (others < FEW_CASES) {
    const cases = others === 1 ? '1 case has' : `${others} cases have`;
    return `No rule was learned. Only ${cases} another answer than the rest, which is too few to tell a pattern from chance. Label more cases like them.${ignoring}`;
  }
  const better = wishes.costs?.length ? 'costs less' : 'does better';
  return `No rule ${better} than giving every case the same answer, by more than chance would explain. The columns may not hold what decides these cases: add columns that do, or label more cases.${ignoring}`;
}
