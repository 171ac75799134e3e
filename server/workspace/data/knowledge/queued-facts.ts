/**
 * The facts that cases brought when a decision or a challenge sent them to the team. There may be many thousands,
 * so they are no stored source: each is one entry, and keeping one compiles and rewrites nothing.
 * They join the knowledge only when a task asks for it. Deciding never does, so that a decision
 * does not depend on which earlier ones went to the team.
 */
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Knowledge } from '@/server/logic/knowledge';
import { findFactsAbout } from '@/server/logic/knowledge/facts-about';
import { readProgram, readTerm } from '@/server/logic/syntax/read';
import {
  type Callable,
  getArguments,
  getPredicate,
  isCallable,
  type Term,
} from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import { findArgumentColumn } from '@/server/model/schema/schema';
import { readPredicate, type WorkspaceSource } from '@/server/model/rule-sets/sources';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { formatCount } from '@/server/counts';
import { defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove } from '@/server/workspace/core/projection';
import { list, type View } from '@/server/workspace/core/view';
import { equal } from '@/server/logic/terms';
import { KEPT_FACTS } from '../sources/wording';

export { KEPT_FACTS };
export const QUEUED_FACTS = 'Facts of cases from decisions';

export const CaseFactsKept = defineEvent({
  type: 'CaseFactsKept',
  schema: z.object({
    concept: z.string(),
    cases: z.array(
      z.object({
        case: z.string(),
        facts: z.string(),
        /** The predicates of the columns that the case was never asked for, if there are any. */
        unasked: z.array(z.string()).optional(),
        /** A reviewer has vouched for these facts by a challenge, so they may also be about other things. */
        isChallenged: z.literal(true).optional(),
      }),
    ),
  }),
  routine: true,
  erasable: ({ cases }) =>
    cases.map((one, at) => ({ at: ['cases', at], case: one.case, blanks: { facts: '' } })),
  describe: ({ concept, cases }, say) =>
    `kept the values of ${formatCount(cases.length, 'decided case')} of ${say.concept(concept)}`,
});

export interface QueuedFacts {
  readonly case: string;
  readonly facts: string;
  readonly isChallenged?: true;
  /** The position and the hash of the event that kept them. */
  readonly position: number;
  readonly hash: string;
}

/** The arguments of a case's goal. Two concepts can be asked about one thing, which has one set of facts. */
export const keyBySubjects = (text: string): string => text.slice(text.indexOf('(') + 1);

export const queuedFacts: Projection<QueuedFacts> = {
  name: 'queued-facts',
  version: 2,
  index: ({ position }) => position,
  folds: [
    on(CaseFactsKept, ({ data, position, hash }) =>
      data.cases.map((one) =>
        // Facts are empty only once they have been erased.
        one.facts === ''
          ? remove(keyBySubjects(one.case))
          : put(keyBySubjects(one.case), {
              case: one.case,
              facts: one.facts,
              isChallenged: one.isChallenged,
              position,
              hash,
            }),
      ),
    ),
  ],
};

interface ParsedCase {
  readonly subjects: readonly Term[];
  readonly facts: readonly Callable[];
}

const parsed = clearedOnErasure(
  new LRUCache<string, ParsedCase>({
    maxSize: 20_000_000,
    sizeCalculation: (_case, key) => key.length,
  }),
);

export function parseQueuedFacts(kept: Pick<QueuedFacts, 'case' | 'facts'>): ParsedCase {
  const key = `${kept.case}\n${kept.facts}`;
  let known = parsed.get(key);
  if (!known) {
    const goal = readTerm(kept.case);
    const facts = readProgram(kept.facts).clauses.map(({ head }) => head);
    parsed.set(key, (known = { subjects: isCallable(goal) ? getArguments(goal) : [], facts }));
  }
  return known;
}

/** Whether the sources have since got a row for the case. That row then stands alone. */
function isSuperseded(
  sources: Knowledge,
  { subjects: [subject, ...more], facts }: ParsedCase,
): boolean {
  if (!subject || more.length > 0) return false;
  const predicates = [...new Set(facts.map(getPredicate))];
  const all = findFactsAbout(sources, subject, predicates).length;
  return all > 0 && all > findFactsAbout(sources, subject, predicates, KEPT_FACTS).length;
}

/** Whether a fact is of a column with one value to a row, and the knowledge has a value for its row already. */
export function isColumnTaken(knowledge: Knowledge, fact: Callable): boolean {
  const [predicate, [row]] = [getPredicate(fact), getArguments(fact)];
  const found = findArgumentColumn(getSchema(knowledge), { predicate, position: 1 });
  if (!row || !found || found.column.type === 'set') return false;
  return findFactsAbout(knowledge, row, [predicate]).length > 0;
}

/** A case adds nothing to other things that the sources know, nor to what a release would fix. */
function listOwnFacts(sources: Knowledge, { subjects, facts }: ParsedCase): Callable[] {
  const isOwn = (row?: Term) =>
    row !== undefined &&
    ((subjects.length === 1 && equal(row, subjects[0]!)) || !isStored(sources, row));
  return facts.filter(
    (fact) =>
      isOwn(getArguments(fact)[0]) && readPredicate(sources, getPredicate(fact)).takesLiveFacts,
  );
}

export const isStored = (knowledge: Knowledge, thing: Term): boolean =>
  findFactsAbout(knowledge, thing, knowledge.predicates()).length > 0;

const joined = new WeakMap<Knowledge, LRUCache<string, Knowledge>>();

/** Adds the facts of queued cases to the compiled sources, none of which is compiled again. */
export async function addQueuedFacts(view: View, sources: Knowledge): Promise<Knowledge> {
  const [latest] = await list(view, queuedFacts, { indexed: true, descending: true, limit: 1 });
  if (!latest) return sources;
  const versions = joined.get(sources) ?? new LRUCache<string, Knowledge>({ max: 3 });
  joined.set(sources, versions);
  const known = versions.get(latest.hash);
  if (known) return known;

  const builder = sources.sourceBuilder(QUEUED_FACTS);
  for (const kept of await list(view, queuedFacts, { indexed: true })) {
    const one = parseQueuedFacts(kept);
    const isReplaced = kept.isChallenged
      ? one.facts.some((fact) => isColumnTaken(sources, fact))
      : isSuperseded(sources, one);
    if (isReplaced) continue;
    for (const head of kept.isChallenged ? one.facts : listOwnFacts(sources, one))
      builder.add({ head, body: [] });
  }
  const source: WorkspaceSource = { ...builder.build(), id: 2 ** 31, hasLiveFacts: true };
  const knowledge = sources.withSource(source);
  versions.set(latest.hash, knowledge);
  return knowledge;
}
