import { calledPredicates, mentionedPredicates } from '@/server/learn/dependencies';
import type { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { listStoredSources, type StoredSource } from '@/server/workspace/data/sources/sources';
import type { RuleRecord } from '@/server/workspace/data/rule-base/releases';
import type { Grounds } from './grounds';

/** The part of the knowledge that one rule was made from. */
interface KnowledgeBehind {
  readonly knowledge: Knowledge;
  /** What the rule calls, and the concept's own basic rules, from which it was derived or started. */
  readonly predicates: ReadonlySet<string>;
  /** Of those, the ones that the rule calls, directly or through helpers. */
  readonly called: ReadonlySet<string>;
  readonly sources: readonly StoredSource[];
}

export async function knowledgeBehind(
  { then }: Grounds,
  rule: Pick<RuleRecord, 'concept' | 'clause'>,
): Promise<KnowledgeBehind> {
  const [knowledge, stored] = await Promise.all([
    loadWorkspaceKnowledge(then),
    listStoredSources(then),
  ]);
  const mentioned = mentionedPredicates(readClause(rule.clause)).filter((predicate) =>
    knowledge.has(predicate),
  );
  const called = new Set(calledPredicates(knowledge, mentioned));
  const predicates = new Set([
    ...called,
    ...calledPredicates(knowledge.withoutPromoted(), [rule.concept]),
  ]);
  const names = knowledge.sources
    .filter(({ parts }) => [...predicates].some((predicate) => parts.has(predicate)))
    .map(({ name }) => name);
  return {
    knowledge,
    predicates,
    called,
    sources: stored.filter(({ name }) => names.includes(name)),
  };
}
