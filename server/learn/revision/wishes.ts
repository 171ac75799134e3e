/** Holds a policy to the team's wishes: no columns that must not be used, and referral of unsure rules. */
import { splitPredicate } from '@/server/logic/term';
import { calledPredicates, mentionedPredicates } from '../dependencies';
import { NEGATIVE, POSITIVE } from '../task';
import { isDefaultRule, type RevisionScorer, type RuleList } from './scorer';
import type { RuleTranslator, WorkingCondition } from './working-rule';

/** Whether the condition reads a column that is ignored or protected, even through a helper. */
export function readsBarredColumn(translator: RuleTranslator, one: WorkingCondition): boolean {
  const { task, knowledge } = translator.coverage;
  const barred = [
    ...(task.wishes?.ignoredColumns ?? []),
    ...translator.schema.tables.flatMap(({ columns }) =>
      columns.flatMap(({ role, predicate }) => (role === 'protected' ? predicate : [])),
    ),
  ];
  if (barred.length === 0) return false;
  const clause = translator.write({ conditions: [one], label: 0, refers: false });
  return [...calledPredicates(knowledge, mentionedPredicates(clause))].some((predicate) =>
    barred.includes(splitPredicate(predicate).name),
  );
}

/** Takes such conditions out of the rules that may change. A rule that has no others is dropped. */
export function dropBarredConditions(scorer: RevisionScorer): RuleList {
  const { translator, policy } = scorer;
  const rules = policy.flatMap((rule) => {
    const barred = rule.conditions.filter((one) => readsBarredColumn(translator, one));
    if (barred.length === 0 || scorer.isFixed(rule)) return [rule];
    const isLinked = ({ condition }: WorkingCondition) =>
      translator.listOwnVariables(condition).length > 0;
    const conditions = rule.conditions.filter(
      (one) => !barred.includes(one) && !(isLinked(one) && barred.some(isLinked)),
    );
    return conditions.length > 0 ? [{ ...rule, conditions }] : [];
  });
  return policy.every((rule, at) => rules[at] === rule) ? policy : rules;
}

/**
 * Makes the rules that are right too seldom refer their cases. The team's own rules were not fitted
 * to these examples, so their share is taken as it is. A new or changed rule is doubted by Laplace's
 * estimate. A rule that takes no example stays as the team had it, which `referred` tells.
 */
export function referUnsureRules(
  scorer: RevisionScorer,
  rules: RuleList,
  referred: ReadonlySet<number>,
  referBelow: number,
): RuleList {
  const { examples, classes } = scorer.translator.coverage.task;
  const deciders = scorer.findDeciders(rules);
  const isUnsure = (at: number, label: number, doubt: number) => {
    const taken = examples.filter((_, example) => deciders[example] === at);
    const right = taken.filter((example) => example.label === label).length;
    return taken.length > 0 ? (right + doubt) / (taken.length + 2 * doubt) < referBelow : undefined;
  };
  const marked = rules.map((rule, at) => {
    if (scorer.isFixed(rule)) return rule;
    const isAsWritten = scorer.policy[rule.source ?? -1]?.conditions === rule.conditions;
    const refers = isUnsure(at, rule.label, isAsWritten ? 0 : 1) ?? referred.has(rule.source ?? -1);
    return { ...rule, refers };
  });
  const refersTheRest = !classes && !marked.some(isDefaultRule) && isUnsure(-1, NEGATIVE, 0);
  return refersTheRest ? [...marked, { conditions: [], label: POSITIVE, refers: true }] : marked;
}
