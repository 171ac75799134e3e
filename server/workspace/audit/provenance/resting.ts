import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { getArguments } from '@/server/logic/term';
import { dropGoals } from '@/server/model/conditions/drop-goals';
import { isStored } from '@/server/workspace/data/knowledge/queued-facts';
import type { RuleRecord } from '@/server/workspace/data/rule-base/releases';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { findFits } from '@/server/workspace/review/impact/coverage';

/** An erased case has no values even in the past, so it cannot be told which rules it fitted. */
const hasNoValues = (knowledge: Knowledge, { text }: Instance) =>
  !getArguments(readClause(text).head).some((subject) => isStored(knowledge, subject));

/**
 * For each case, the rules that rest on its label most directly: those that fit it; or else the
 * default, and those that one condition keeps from it, since it is a reason for that condition; or
 * else all of them.
 */
export function restingOn(
  knowledge: Knowledge,
  rules: readonly RuleRecord[],
  cases: readonly Instance[],
): (readonly RuleRecord[])[] {
  const tested =
    rules.length === 1
      ? []
      : cases.filter(({ inquiry }) => inquiry === null).slice(0, LIMITS.impactReplays);
  const fits = rules.map(({ clause: text }) => {
    const clause = readClause(text);
    const [whole, ...shorter] = findFits(
      knowledge,
      [clause, ...clause.body.map((_, at) => dropGoals(clause, [at]))],
      tested,
    );
    // A default fits everything, which says nothing about any one case.
    const isDefault = clause.body.length === 0;
    return { isDefault, whole: isDefault ? undefined : whole, shorter };
  });
  const places = new Map(tested.map((instance, at) => [instance, at]));
  return cases.map((instance) => {
    const at = places.get(instance);
    if (at === undefined || hasNoValues(knowledge, instance)) return rules;
    const fitting = rules.filter((_, index) => fits[index]!.whole?.[at] != null);
    const nearly = rules.filter((_, index) => {
      const { isDefault, shorter } = fits[index]!;
      return isDefault || shorter.some((one) => one[at] !== null);
    });
    return [fitting, nearly, rules].find((some) => some.length > 0) ?? rules;
  });
}
