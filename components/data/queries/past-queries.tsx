import { useInfiniteQuery } from '@tanstack/react-query';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import { Time } from '@/components/ui/time';

export const OUTCOMES = {
  solved: <Badge tone="good">Yes</Badge>,
  none: <Badge>No</Badge>,
  'gave-up': <Badge tone="warn">Gave up</Badge>,
  referred: <Badge tone="warn">Referred</Badge>,
};

export function PastQueries() {
  const { scope, path } = useWorkspace();
  const query = useInfiniteQuery(
    useTRPC().queries.list.infiniteQueryOptions({ ...scope, limit: 10 }, BY_CURSOR),
  );
  return (
    <Section title="Past queries">
      <Loaded query={query} rows={2}>
        {({ pages }) =>
          pages[0]?.items.length ? (
            <Rows>
              {pages
                .flatMap((page) => page.items)
                .map((past) => (
                  <LinkRow key={past.id} href={path(`/ask/${past.id}`)}>
                    <span className="min-w-0 flex-1">
                      <span className="line-clamp-2 leading-relaxed">
                        <SentenceText sentence={past.sentence} />
                      </span>
                      <span className="text-xs text-muted">
                        <Person id={past.askedBy} /> · <Time value={past.time} />
                        {past.rules.length > 0 && ' · by a promoted rule'}
                      </span>
                    </span>
                    {OUTCOMES[past.outcome]}
                  </LinkRow>
                ))}
            </Rows>
          ) : (
            <p className="text-muted">Nobody has asked anything yet.</p>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </Section>
  );
}
