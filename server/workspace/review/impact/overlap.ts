/** How the rules that a change adds or moves stand to the others. */
import { formatCount } from '@/server/counts';
import { subsumes } from '@/server/learn/subsumption';
import { getArguments, callable, type Clause } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { isDefault } from '../proposals/arrange';
import type { Check } from './check';
import type { Fits } from './coverage';
import { countGroupedCases, type Group } from './groups';
import { ruleName, sentenceCase } from './names';
import type { PlannedRule, Situation } from './situation';

const MOST_PAIRS = 5000;
const MOST_SHOWN = 30;

const withoutClass = ({ head, body }: Clause): Clause => ({
  head: callable(head.name, getArguments(head).slice(0, -1)),
  body,
});

export function checkOverlap(
  situation: Situation,
  fits: readonly Fits[],
  groups: readonly Group[],
): Check {
  const { rules, rulesBefore, plan } = situation;
  const place = (rule: PlannedRule) => rulesBefore.findIndex(({ id }) => id === rule.id);
  const isNewPair = (first: PlannedRule, later: PlannedRule) =>
    first.added || later.added || place(first) > place(later);
  const pairs = rules.flatMap((first, at) =>
    rules.flatMap((later, laterAt) =>
      laterAt > at && isNewPair(first, later) ? [[at, laterAt] as const] : [],
    ),
  );
  const findings = pairs.slice(0, MOST_PAIRS).flatMap(([first, later]) => {
    const pair = [rules[first]!, rules[later]!] as const;
    return (
      (plan.ordered
        ? orderedFinding(situation, pair, [fits[first]!, fits[later]!], groups)
        : subsumed(situation, pair)) ?? []
    );
  });
  const partly =
    pairs.length > MOST_PAIRS
      ? ` Only the first ${formatCount(MOST_PAIRS, 'pair')} of rules were compared.`
      : '';
  const summary =
    findings.length === 0
      ? 'No rule covers another, or conflicts with one.'
      : `${formatCount(findings.length, 'pair')} of rules ${findings.length === 1 ? 'overlaps' : 'overlap'}.`;
  return {
    kind: 'overlap',
    status: findings.length === 0 && !partly ? 'passed' : 'warning',
    summary: summary + partly,
    details: findings.slice(0, MOST_SHOWN).map(sentenceCase),
  };
}

function subsumed(
  situation: Situation,
  [first, later]: readonly [PlannedRule, PlannedRule],
): string | undefined {
  const says = (wide: PlannedRule, narrow: PlannedRule) =>
    subsumes(wide.clause, narrow.clause)
      ? `${ruleName(situation, wide)} covers all that ${ruleName(situation, narrow)} does, which ${narrow.added ? 'adds nothing' : 'could be retired'}.`
      : undefined;
  return says(first, later) ?? says(later, first);
}

function orderedFinding(
  situation: Situation,
  [first, later]: readonly [PlannedRule, PlannedRule],
  [firstFits, laterFits]: readonly [Fits, Fits],
  groups: readonly Group[],
): string | undefined {
  const [one, other] = [ruleName(situation, first), ruleName(situation, later)];
  if (subsumes(withoutClass(first.clause), withoutClass(later.clause))) {
    return `${one} comes first and fits every case that ${other} does, which would never decide anything.`;
  }
  if (isDefault(later.clause)) return undefined;
  if (equal(getArguments(first.clause.head).at(-1)!, getArguments(later.clause.head).at(-1)!))
    return subsumed(situation, [first, later]);
  const both = countGroupedCases(
    groups.filter(
      (_, at) =>
        firstFits[at] !== null && laterFits[at] !== null && laterFits[at] !== firstFits[at],
    ),
  );
  return both > 0
    ? `${one} and ${other} conflict on ${formatCount(both, 'case')}, where the first of them decides.`
    : undefined;
}
