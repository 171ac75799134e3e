/** The two lines of a proposal's checklist that concern protected columns. */
import { calledPredicates, mentionedPredicates } from '@/server/learn/dependencies';
import type { Check } from '../check';
import { ruleName, sentenceCase } from '../names';
import type { Situation } from '../situation';
import type { GroupReport } from './report';
import { listAllProtectedColumns } from './tally';

/**
 * Fails a change whose new rules read a protected column, also through a helper, a calculated
 * column or another concept. A rule that was released before its column became protected only
 * warns, so that it does not hold up every other change. There is no line if nothing is protected.
 */
export function checkProtectedUse(situation: Situation): Check[] {
  const { after, basic, concept, rules, foundation } = situation;
  const barred = listAllProtectedColumns(basic);
  if (barred.length === 0) return [];
  const knowledge = after.forConcept(concept.id);
  const linked = new Map(knowledge.rules(concept.id).map((one) => [one.promoted, one]));
  const uses = rules.flatMap((rule) => {
    const clause = linked.get(String(rule.id)) ?? rule.clause;
    const reached = calledPredicates(knowledge, mentionedPredicates(clause));
    const headers = barred.filter(({ predicate }) => reached.has(`${predicate}/2`));
    return headers.length > 0 ? { rule, headers: headers.map(({ header }) => header) } : [];
  });
  const details = uses.map(
    ({ rule, headers }) => `${sentenceCase(ruleName(situation, rule))} uses ${headers.join(', ')}.`,
  );
  const check = { kind: 'protected', details } as const;
  if (uses.length === 0)
    return [{ ...check, status: 'passed', summary: 'No rule uses a protected column.' }];
  const usedBefore = calledPredicates(situation.before.forConcept(concept.id), [concept.id]);
  const isNewlyReached =
    foundation.isChanged &&
    barred.some(
      ({ header, predicate }) =>
        !usedBefore.has(`${predicate}/2`) && uses.some(({ headers }) => headers.includes(header)),
    );
  const names = [...new Set(uses.flatMap(({ headers }) => headers))].join(', ');
  return isNewlyReached || uses.some(({ rule }) => rule.added)
    ? [{ ...check, status: 'failed', summary: `No rule may use a protected column: ${names}.` }]
    : [
        {
          ...check,
          status: 'warning',
          summary: `It keeps a rule that uses a protected column: ${names}.`,
        },
      ];
}

/** A gap only warns, because it may have a good reason, which only a person can judge. */
export function checkGaps({ columns, gaps: details }: GroupReport): Check[] {
  if (columns.length === 0) return [];
  const check = { kind: 'groups', details } as const;
  if (details.length > 0)
    return [{ ...check, status: 'warning', summary: 'There is a large gap between groups.' }];
  const summary = columns.some(({ groups }) => groups.length > 1)
    ? 'No large gap between groups was found.'
    : 'There are too few cases to compare groups.';
  return [{ ...check, status: 'passed', summary }];
}
