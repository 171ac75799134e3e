/** Makes the foundation of a concept's rules from the sources as they stand. */
import type { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { getPredicate, type Clause } from '@/server/logic/term';
import { ANY_PREDICATE, listCalls } from './calls';
import { fixColumns } from './columns';
import { findReach, listDefinitions } from './rule-set';
import type { ConceptRules, FixedPredicate, Foundation, ReleasedRuleSet } from './rule-set';
import { fixPredicate, listSources, readPredicate } from './sources';

type ReleasedRules = ConceptRules &
  Pick<ReleasedRuleSet, 'release'> &
  Partial<Pick<ReleasedRuleSet, 'foundation'>>;

function groupByPredicate(clauses: readonly string[]): Map<string, Clause[]> {
  const groups = new Map<string, Clause[]>();
  for (const clause of clauses.map((text) => readClause(text))) {
    const predicate = getPredicate(clause.head);
    groups.set(predicate, [...(groups.get(predicate) ?? []), clause]);
  }
  return groups;
}

/** A predicate that the sources no longer define, given what an earlier release fixed of it. */
function carryOver(was: FixedPredicate): FixedPredicate {
  if (was.hasRules) return { ...was, isOwn: false, isCarriedOver: true };
  // Taking away the last fact of reference data is a change like taking away any other.
  const isFromSources = was.fixed.every(({ source }) => source !== null);
  const { takesLiveFacts } = was;
  return isFromSources
    ? fixPredicate(was.predicate, [], { takesLiveFacts })
    : { ...was, isOwn: false };
}

/**
 * `ruleBase` is what is in force. A helper that has left the sources is taken from there, so that
 * the rules can still be revised after its source has been removed.
 */
export function fixFoundation(
  basic: Knowledge,
  { concept, kind, rules, helpers }: ConceptRules,
  ruleBase: readonly ReleasedRules[],
): Foundation {
  const previous = ruleBase.find((one) => one.concept === concept)?.foundation;
  const others = ruleBase.filter((one) => one.concept !== concept);
  const ownClauses = groupByPredicate(helpers);
  const indexDefined = (predicates: readonly FixedPredicate[] = []) =>
    new Map(
      predicates.filter((one) => one.status === 'defined').map((one) => [one.predicate, one]),
    );
  const fixedBefore = indexDefined(previous?.predicates.filter(({ isOwn }) => !isOwn));
  const fixedElsewhere = indexDefined(others.flatMap((one) => one.foundation?.predicates ?? []));
  const isDefined = (predicate: string) =>
    basic.defines(predicate) || ownClauses.has(predicate) || fixedBefore.has(predicate);

  function findCallee(predicate: string, callerIsOwn: boolean): FixedPredicate {
    const live = readPredicate(basic, predicate);
    const own = ownClauses.get(predicate);
    if (own && (callerIsOwn || live.status === 'unknown'))
      return fixPredicate(predicate, [{ source: null, clauses: own }], { isOwn: true }, isDefined);
    const was =
      fixedBefore.get(predicate) ??
      (live.status === 'unknown' ? fixedElsewhere.get(predicate) : undefined);
    const isLost = live.status !== 'defined' || (was?.hasRules && !basic.defines(predicate));
    return was && isLost ? carryOver(was) : live;
  }

  const reached = new Map<string, FixedPredicate>();
  const followed = new Set<string>();
  function follow(calls: readonly string[], callerIsOwn: boolean): void {
    for (const predicate of calls) {
      const isFirstUnknownGoal = predicate === ANY_PREDICATE && !followed.has(predicate);
      followed.add(predicate);
      if (isFirstUnknownGoal) follow(listEveryCallee(basic, [...fixedBefore.keys()]), false);
      if (isFirstUnknownGoal) follow([...ownClauses.keys()], true);
      if (predicate === ANY_PREDICATE || (predicate === concept && kind === 'definition')) continue;
      const callee = findCallee(predicate, callerIsOwn);
      reached.set(`${callee.isOwn} ${predicate}`, callee);
    }
  }
  const clauses = rules.map(({ clause }) => readClause(clause));
  const needsBasicRules = kind === 'shortcut' && rules.length > 0;
  const calls = [...(needsBasicRules ? [concept] : []), ...listCalls(clauses, isDefined)];
  follow(calls, true);
  for (const callee of reached.values()) follow(callee.calls, callee.isOwn);

  const predicates = [...reached.values()];
  const foundation = {
    calls,
    callsAnything: followed.has(ANY_PREDICATE),
    predicates,
    schema: fixColumns(basic, followed, previous?.schema),
    checkedAgainst: [],
  };
  if (kind === 'definition') return foundation;
  const { concepts } = findReach(foundation, listDefinitions(others));
  const called = others.filter((one) => concepts.has(one.concept));
  return {
    ...foundation,
    checkedAgainst: called.map((one) => ({ concept: one.concept, release: one.release })),
  };
}

function listEveryCallee(basic: Knowledge, fixedBefore: readonly string[]): string[] {
  const inSources = listSources(basic).flatMap(({ parts }) => [...parts.keys()]);
  return [...inSources, ...fixedBefore];
}
