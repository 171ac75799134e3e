import { variable, type Clause, type Term } from '@/server/logic/term';
import { substituteClause, listVariables } from '@/server/logic/terms';
import { writeComparison } from '@/server/model/conditions/goals';
import { findRestriction, type Ladder, type Levels, type Restriction } from './ladder';
import type { Abbreviation, Space } from './space';
import { dropImpliedThresholds } from './thresholds';

function testsFor(name: string, restriction: Restriction): Term[] {
  if (restriction.kind === 'class') return [restriction.test];
  if (restriction.kind !== 'range') return [];
  const { min, max } = restriction;
  return [
    ...(min ? [writeComparison('at-least', variable(name), min)] : []),
    ...(max ? [writeComparison('at-most', variable(name), max)] : []),
  ];
}

/** An abbreviation hides the variables inside it, so none of them may be restricted. */
function abbreviate(space: Space, restricted: ReadonlySet<string>): Term[] {
  const { body } = space.general;
  const hidesNothing = ({ goal, from, to }: Abbreviation) => {
    const shown = listVariables(goal);
    return listVariables(body.slice(from, to)).every(
      (name) => shown.includes(name) || !restricted.has(name),
    );
  };
  const goals: Term[] = [];
  for (let at = 0; at < body.length;) {
    const abbreviation = space.abbreviations.find((one) => one.from === at && hidesNothing(one));
    goals.push(abbreviation?.goal ?? body[at]!);
    at = abbreviation?.to ?? at + 1;
  }
  return goals;
}

/**
 * A rule as a clause: pinned variables become their constants, and classes and ranges become
 * tests at the end, where every variable has its value. A range replaces the looser thresholds
 * that the proof had.
 */
export function buildRuleClause(
  { space, ladders }: { readonly space: Space; readonly ladders: readonly Ladder[] },
  rule: Levels,
  form: 'full' | 'short' = 'full',
): Clause {
  const pins = new Map<string, Term>();
  const restricted = new Set<string>();
  const tests: Term[] = [];
  for (const [i, { name }] of space.variables.entries()) {
    const restriction = findRestriction(space, ladders, rule, i);
    if (restriction.kind === 'value') pins.set(name, restriction.value);
    if (restriction.kind !== 'any') restricted.add(name);
    tests.push(...testsFor(name, restriction));
  }
  const body = form === 'short' ? abbreviate(space, restricted) : space.general.body;
  const clause = substituteClause({ head: space.general.head, body: [...body, ...tests] }, pins);
  return { ...clause, body: dropImpliedThresholds(clause.body) };
}
