import { PrecedentError } from '@/server/errors';
import type { ProofSentence } from '@/server/model/wording/proof-sentences';
import { ERASED_CONTENT, ERASED_GOAL, ERASED_TEXT } from '@/server/workspace/core/erasable';
import { decodeContent } from '@/server/workspace/core/content';
import type { DataOf, RecordedEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove, withFields } from '@/server/workspace/core/projection';
import { requireFound, list, type View } from '@/server/workspace/core/view';
import { lastChange } from '../sources/sources';
import { QueryAsked, SolutionJudged, VerdictWithdrawn } from './events';

export interface Query extends DataOf<typeof QueryAsked> {
  readonly id: number;
  readonly askedBy: string | null;
  readonly time: string;
}

export function queryFrom({
  data,
  position,
  actor,
  time,
}: RecordedEvent<DataOf<typeof QueryAsked>>) {
  return withFields(data, { id: position, askedBy: actor, time });
}

export async function latestQueries(view: View, limit: number): Promise<Query[]> {
  return (await view.latest(QueryAsked, { limit })).filter(({ erased }) => !erased).map(queryFrom);
}

export interface SolutionVerdict extends DataOf<typeof SolutionJudged> {
  readonly id: number;
  readonly by: string | null;
  readonly time: string;
}

export const verdictKey = (query: number, solution: number, member: string | null) => [
  query,
  solution,
  member ?? '',
];

/** The current verdicts, by query, solution and member. The index is by concept, then verdict. */
export const verdicts: Projection<SolutionVerdict> = {
  name: 'verdict',
  index: ({ concept, accepted, id }) =>
    concept === null ? undefined : [concept, accepted ? 'accepted' : 'rejected', id],
  folds: [
    on(SolutionJudged, ({ data, position, actor, time }) =>
      put(verdictKey(data.query, data.solution, actor), { ...data, id: position, by: actor, time }),
    ),
    on(VerdictWithdrawn, ({ data, actor }) => remove(verdictKey(data.query, data.solution, actor))),
  ],
};

export async function loadQuery(view: View, id: number): Promise<Query> {
  const asked = (await view.events([id])).find((event) => QueryAsked.is(event));
  return queryFrom(requireFound(asked, `query ${id}`));
}

export function verdictsOn(view: View, query: number): Promise<SolutionVerdict[]> {
  return list(view, verdicts, { prefix: query });
}

/**
 * Verdicts name solutions by number. Once an erasure has taken cases out of the past, the same query
 * may number its solutions otherwise, and a verdict would be shown on the wrong one.
 */
export async function refuseErasedSolutions(view: View, query: Query): Promise<void> {
  if (query.goal === ERASED_GOAL)
    throw new PrecedentError('conflict', 'This question named a case that has been erased.');
  const erasure = (await view.get(lastChange, 'erasure')) ?? 0;
  if (erasure < query.id || (await verdictsOn(view, query.id)).every(({ id }) => id > erasure))
    return;
  throw new PrecedentError(
    'conflict',
    'Cases were erased after these solutions were judged, so they cannot be shown as they were. Ask again.',
  );
}

/** The latest standing verdicts of one kind on a concept's solutions, newest first. */
export function verdictsAbout(
  view: View,
  concept: string,
  kind: 'accepted' | 'rejected',
  limit: number,
): Promise<SolutionVerdict[]> {
  return list(view, verdicts, { indexed: true, prefix: [concept, kind], descending: true, limit });
}

/** The proof that a member saw when they judged. */
export async function proofSeen(
  view: View,
  { proof }: Pick<SolutionVerdict, 'proof'>,
): Promise<ProofSentence> {
  if (proof === ERASED_CONTENT) {
    const sentence = [{ kind: 'words', text: ERASED_TEXT }] as const;
    return { kind: 'fact', sentence, goal: ERASED_GOAL, children: [], omitted: 0 };
  }
  return JSON.parse(decodeContent(await view.content(proof))) as ProofSentence;
}
