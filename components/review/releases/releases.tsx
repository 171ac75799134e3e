'use client';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Tag } from 'lucide-react';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { conceptName } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import { RulesFrame } from './rules-frame';

/** What a release did, if it neither added nor retired a rule. */
const SAME_RULES = {
  edit: 'reordered',
  reorder: 'reordered',
  rollback: 'rolled back',
  refresh: 'helpers updated',
};

export function Releases() {
  const { scope, path } = useWorkspace();
  const query = useInfiniteQuery(useTRPC().rules.releases.infiniteQueryOptions(scope, BY_CURSOR));
  return (
    <RulesFrame>
      <Loaded query={query}>
        {({ pages }) =>
          pages[0]?.items.length ? (
            <Rows>
              {pages
                .flatMap((page) => page.items)
                .map(({ release, title, concept, by, time, change, added, retired }) => (
                  <LinkRow key={release} href={path(`/rules/releases/${release}`)}>
                    <span className="min-w-0 flex-1">
                      <span className="block font-medium">
                        Release {release}: {title}
                      </span>
                      <span className="text-xs text-muted">
                        {conceptName(concept)} · <Person id={by} /> · <Time value={time} />
                      </span>
                    </span>
                    {added > 0 && <Badge tone="good">{added} added</Badge>}
                    {retired > 0 && <Badge tone="bad">{retired} retired</Badge>}
                    {added + retired === 0 && <Badge>{SAME_RULES[change]}</Badge>}
                  </LinkRow>
                ))}
            </Rows>
          ) : (
            <Empty
              icon={Tag}
              title="No releases yet"
              action={<ButtonLink href={path('/review')}>See proposals</ButtonLink>}
            >
              Each promotion, retirement or rollback makes a numbered release.
            </Empty>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </RulesFrame>
  );
}
