/** Turns a rule into the clause that a person would have written. */
import {
  getArguments,
  isCallable,
  getPredicate,
  type Clause,
  type Term,
} from '@/server/logic/term';
import {
  argsIf,
  countVariables,
  renameClause,
  substituteClause,
  listVariables,
} from '@/server/logic/terms';
import type { Coverage } from '../coverage/coverage';
import type { Literal } from '../coverage/literal';
import type { LearnedRule, ConditionOrigin } from '../method';
import type { PricedLiteral } from './rule';

/**
 * Writing `X = red` into the goal that binds X changes nothing if that goal is the head or a fact.
 * A predicate with rules might cut, or ask whether X is bound.
 */
function mayInline(coverage: Coverage, { head, body }: Clause, name: string, value: Term): boolean {
  if (value.kind === 'compound' && countVariables([head, ...body]).get(name)! > 2) return false;
  if (listVariables(head).includes(name)) return true;
  const first = body.find((goal) => listVariables(goal).includes(name))!;
  if (
    !isCallable(first) ||
    !getArguments(first).some((each) => each.kind === 'variable' && each.name === name)
  )
    return argsIf(first, '=', 2) !== undefined;
  const predicate = getPredicate(first);
  return (
    predicate === '=/2' ||
    predicate === coverage.task.target ||
    coverage.relation(predicate).facts !== undefined
  );
}

export function writeRule(
  coverage: Coverage,
  conditions: readonly (Literal & Pick<PricedLiteral, 'source'>)[],
): LearnedRule {
  let clause = coverage.toClause(conditions);
  const origins = conditions.flatMap((condition): ConditionOrigin[] => {
    const { source } = condition;
    return coverage
      .toClause([condition])
      .body.map(() =>
        source === undefined ? { from: 'data' } : { from: 'theory', clause: source },
      );
  });
  for (let at = 0; at < clause.body.length; at++) {
    const [left, right] = argsIf(clause.body[at]!, '=', 2) ?? [];
    if (!left || !right) continue;
    const [name, value] = right.kind === 'variable' ? [right, left] : [left, right];
    if (
      name.kind !== 'variable' ||
      listVariables(value).includes(name.name) ||
      !mayInline(coverage, clause, name.name, value)
    )
      continue;
    clause = substituteClause(
      { ...clause, body: clause.body.toSpliced(at, 1) },
      new Map([[name.name, value]]),
    );
    origins.splice(at, 1);
    at = -1;
  }
  return { clause: renameClause(clause), origins };
}
