import type { ProofSentence } from '@/server/model/wording/proof-sentences';
import { decodeContent } from '@/server/workspace/core/content';
import type { DataOf, RecordedEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove, withFields } from '@/server/workspace/core/projection';
import { requireFound, list, type View } from '@/server/workspace/core/view';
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
  return (await view.latest(QueryAsked, { limit })).map(queryFrom);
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
  return JSON.parse(decodeContent(await view.content(proof))) as ProofSentence;
}
