/** Puts rule sets and the live facts together as one knowledge. */
import { FactRelation } from '@/server/logic/facts/relation';
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock, type DefinitionPart, type Source } from '@/server/logic/knowledge/source';
import { addScope, LIBRARY_SCOPE } from '@/server/logic/scoped-names';
import { readClause } from '@/server/logic/syntax/read';
import { getArguments, callable, splitPredicate, type Clause } from '@/server/logic/term';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { renameCalls } from './calls';
import { NameClaims } from './names';
import { findReach, indexCallees, type FixedPredicate, type ReleasedRuleSet } from './rule-set';
import { holdsOnlyFacts, listSources } from './sources';

interface LinkOptions {
  /** The concepts that are called by their own names, and never through a fixed copy. */
  readonly definitions: ReadonlySet<string>;
  /** Whether a name keeps the meaning that the sources give it, or lack for it, today. */
  yieldsTo(inSources: FixedPredicate, ruleSet: ReleasedRuleSet): boolean;
  /** Versions that keep their names, whichever rule set comes first. */
  readonly reserved?: readonly FixedPredicate[];
  /** Names a version that cannot keep its name. By default it gets a scope, which people never see. */
  readonly rename?: (fixed: FixedPredicate, ruleSet: ReleasedRuleSet) => string;
}

function addConceptScope(
  { predicate, status, isOwn }: FixedPredicate,
  { concept }: ReleasedRuleSet,
) {
  const scope = status === 'built-in' ? LIBRARY_SCOPE : `${concept} ${isOwn ? 'own' : 'fixed'}`;
  return addScope(splitPredicate(predicate).name, scope);
}

/**
 * Earlier rule sets have the first choice of names. `renaming` lists the concepts that lost one, and
 * `whollyFixed` the predicates that take no live facts.
 */
export function linkRuleSets(
  basic: Knowledge,
  ruleSets: readonly ReleasedRuleSet[],
  options: LinkOptions,
) {
  const { definitions, reserved = [], rename = addConceptScope } = options;
  const claims = new NameClaims(basic);
  for (const one of reserved) claims.reserve(one);
  const installed = new Map<string, { fixed: FixedPredicate; parts: DefinitionPart[] }>();
  const renaming = new Set<string>();
  const whollyFixed = new Set<string>();

  const promotions = ruleSets.map((ruleSet) => {
    const { concept, kind, ordered, foundation, release } = ruleSet;
    const reached = findReach(foundation, definitions).predicates;
    const renamed = claims.claim(ruleSet, reached, (one) => options.yieldsTo(one, ruleSet));
    if (renamed.size > 0) renaming.add(concept);
    const names = new Map([...renamed].map((one) => [one, rename(one, ruleSet)]));
    const findCallee = indexCallees(foundation);
    const read = (text: string, isOwn: boolean) =>
      renameCalls(readClause(text), {
        isDefined: (predicate) => findCallee(predicate, isOwn)?.status === 'defined',
        visit: (predicate) => names.get(findCallee(predicate, isOwn)!),
      });

    for (const fixed of reached) {
      const { name: ownName, arity } = splitPredicate(fixed.predicate);
      const name = names.get(fixed) ?? ownName;
      const predicate = `${name}/${arity}`;
      if (!fixed.takesLiveFacts) whollyFixed.add(predicate);
      if (renamed.has(fixed) ? fixed.status === 'built-in' : claims.isInSources(fixed)) continue;
      if (installed.has(predicate) && predicate !== concept) continue;
      const parts = collectParts(basic, fixed, { name, release }, (text) =>
        read(text, fixed.isOwn),
      );
      installed.set(predicate, { fixed, parts });
    }
    const rules = ruleSet.rules.map(({ id, clause }) => ({
      ...read(clause, true),
      id: String(id),
    }));
    return { concept, kind, ordered, rules };
  });

  const knowledge = promotions.reduce(
    (linked, { concept, ...promotion }) => linked.withPromoted(concept, promotion),
    installed.size > 0 ? install(basic, installed) : basic,
  );
  return { knowledge, renaming, whollyFixed };
}

/** A predicate's fixed clauses and live facts, in the order of their sources. */
function collectParts(
  basic: Knowledge,
  { predicate, status, fixed, takesLiveFacts }: FixedPredicate,
  { name, release }: { name: string; release: number },
  read: (text: string) => Clause,
): DefinitionPart[] {
  const { arity } = splitPredicate(predicate);
  const compile = (clauses: readonly Clause[], source?: string) => {
    const builder = basic.sourceBuilder(source);
    for (const { head, body } of clauses)
      builder.add({ head: callable(name, getArguments(head)), body });
    return builder.build().parts.get(`${name}/${arity}`) ?? [];
  };
  const groups = fixed.map(({ source, clauses }) => ({
    place: source ?? Number.MAX_SAFE_INTEGER,
    parts: compile(clauses.map(read), `release ${release}`),
  }));
  for (const { id = 0, name: source, parts } of takesLiveFacts ? listSources(basic) : []) {
    if (fixed.some((group) => group.source === id)) continue;
    const facts = (parts.get(predicate) ?? []).filter(holdsOnlyFacts);
    groups.push({
      place: id,
      parts: facts.flatMap((part) => (isFactBlock(part) ? part : compile([part], source))),
    });
  }
  const parts = groups.sort((a, b) => a.place - b.place).flatMap((group) => group.parts);
  // With no part at all, a column such as length/2 would become the built-in of that name again.
  if (parts.length > 0 || status !== 'defined' || !isBuiltIn(`${name}/${arity}`)) return parts;
  return [{ facts: new FactRelation(Array.from({ length: arity }, () => new Int32Array(0))) }];
}

/** Replaces what the sources say about some predicates. */
function install(
  basic: Knowledge,
  installed: ReadonlyMap<string, { fixed: FixedPredicate; parts: DefinitionPart[] }>,
): Knowledge {
  const isKept = (predicate: string) => !installed.has(predicate);
  const rest = basic.mapSources((source) => {
    const { parts, tabled = [], dynamic = [] } = source;
    if ([...parts.keys(), ...tabled, ...dynamic].every(isKept)) return source;
    return {
      ...source,
      parts: new Map([...parts].filter(([predicate]) => isKept(predicate))),
      tabled: tabled.filter(isKept),
      dynamic: dynamic.filter(isKept),
    };
  });
  const entries = [...installed];
  const listWhere = (holds: (fixed: FixedPredicate) => boolean) =>
    entries.filter(([, { fixed }]) => holds(fixed)).map(([predicate]) => predicate);
  const source: Source = {
    constants: basic.constants,
    parts: new Map(
      entries.flatMap(([predicate, { parts }]) => (parts.length > 0 ? [[predicate, parts]] : [])),
    ),
    tabled: listWhere(({ isTabled }) => isTabled),
    dynamic: listWhere(({ status }) => status === 'defined'),
  };
  for (const [predicate] of entries) basic.constants.atom(splitPredicate(predicate).name);
  return rest.withSource(source);
}
