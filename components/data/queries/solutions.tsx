import { useInfiniteQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { SETTLED } from '@/components/data/knowledge/use-version';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { BY_CURSOR, Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import { GaveUp } from './gave-up';
import { SolutionCard } from './solution-card';

type Query = Outputs['queries']['get'];

const PAGE_SIZE = 5;

export function Solutions({ query }: { query: Query }) {
  const { id: workspace, me, can } = useWorkspace();
  const solutions = useInfiniteQuery(
    useTRPC().queries.solutions.infiniteQueryOptions(
      { workspace, query: query.id, limit: PAGE_SIZE },
      { ...SETTLED, ...BY_CURSOR },
    ),
  );
  const items = solutions.data?.pages.flatMap((page) => page.items) ?? [];
  const mine = new Map(
    query.verdicts
      .filter(({ by }) => by === me.id)
      .map(({ solution, accepted }) => [solution, accepted]),
  );
  const current =
    can('contribute') && ![...mine.values()].includes(true)
      ? items.find((one) => !mine.has(one.number))?.number
      : undefined;

  // Someone who has rejected all that is shown is looking for the next.
  const { hasNextPage, isFetching, isError, fetchNextPage } = solutions;
  const allRejected = items.every((one) => mine.get(one.number) === false);
  useEffect(() => {
    if (allRejected && hasNextPage && !isFetching && !isError) void fetchNextPage();
  }, [allRejected, hasNextPage, isFetching, isError, fetchNextPage]);

  return (
    <Loaded query={solutions}>
      {({ pages }) => {
        const { ending, smallestFirst } = pages.at(-1)!;
        const gaveUp = ending.kind === 'gave-up' && (
          <GaveUp query={query} message={ending.message} found={items.length} />
        );
        const referred = ending.kind === 'referred' && (
          <p className="text-muted">
            The search stopped at a case that the rules refer to a person. Name a case to ask about
            the others.
          </p>
        );
        if (items.length === 0) return gaveUp || referred;
        const order = smallestFirst
          ? 'The shortest reasoning comes first.'
          : 'They come in the order of the rules.';
        return (
          <Section
            title="Solutions"
            lead={can('contribute') ? `Is this the right reason? ${order}` : order}
          >
            {items.map((solution) => (
              <SolutionCard
                key={solution.number}
                query={query.id}
                solution={solution}
                verdicts={query.verdicts.filter((verdict) => verdict.solution === solution.number)}
                current={solution.number === current}
              />
            ))}
            {gaveUp}
            {referred}
            <ErrorNote error={ending.kind === 'error' ? ending : solutions.error} />
            {hasNextPage && (
              <Button busy={solutions.isFetchingNextPage} onClick={() => void fetchNextPage()}>
                More solutions
              </Button>
            )}
            {ending.kind === 'no-more' && (
              <p className="text-muted">That is all: {count(items.length, 'solution')}.</p>
            )}
            {ending.kind === 'more' && !hasNextPage && (
              <p className="text-muted">
                Only the first {number(LIMITS.solutions)} are listed. Fill in more of the query to
                narrow it.
              </p>
            )}
          </Section>
        );
      }}
    </Loaded>
  );
}
