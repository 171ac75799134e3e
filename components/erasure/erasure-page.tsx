'use client';
import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, LinkRow, Rows, Section } from '@/components/ui/card';
import { conceptName, count } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import { EraseByIds } from './erase-by-ids';
import { Findings, listIds } from './findings';
import { Retention } from './retention';

export function ErasurePage() {
  const { can, path } = useWorkspace();
  const erasure = Number(useSearchParams().get('erasure'));
  if (erasure > 0) return <ErasureRecord id={erasure} />;
  return (
    <Page
      title="Erasure"
      lead="An owner can destroy the values of cases and of old decisions. The record of who did what stays, and still verifies."
      back={{ href: path('/settings'), label: 'Settings' }}
    >
      {can('manage') && <EraseByIds />}
      <Retention />
      {can('audit') && <PastErasures />}
    </Page>
  );
}

function PastErasures() {
  const [trpc, { scope, path, nameOf }] = [useTRPC(), useWorkspace()];
  const query = useInfiniteQuery(trpc.erasures.list.infiniteQueryOptions(scope, BY_CURSOR));
  return (
    <Section title="Past erasures">
      <Loaded query={query}>
        {({ pages }) =>
          pages[0]?.items.length ? (
            <Rows>
              {pages
                .flatMap(({ items }) => items)
                .map(({ id, ids, concept, reason, by, time }) => (
                  <LinkRow key={id} href={path(`/settings/erasure?erasure=${id}`)}>
                    <span className="min-w-0 break-words">
                      <span className="font-medium">
                        {count(ids.length, 'case')} of “{conceptName(concept)}”
                      </span>
                      <span className="block text-muted">
                        {nameOf(by)}, <Time value={time} />: {reason}
                      </span>
                    </span>
                  </LinkRow>
                ))}
            </Rows>
          ) : (
            <p className="text-muted">No case has been erased.</p>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </Section>
  );
}

function ErasureRecord({ id }: { id: number }) {
  const [trpc, { scope, path, nameOf }] = [useTRPC(), useWorkspace()];
  const query = useQuery(trpc.erasures.get.queryOptions({ ...scope, erasure: id }));
  return (
    <Page
      title={query.data ? `Erasure of ${count(query.data.ids.length, 'case')}` : 'Erasure'}
      back={{ href: path('/settings/erasure'), label: 'Erasure' }}
    >
      <Loaded query={query}>
        {(erasure) => (
          <Card className="space-y-5">
            <div className="space-y-1 break-words">
              <p>
                {nameOf(erasure.by)} erased {listIds(erasure.ids)} of “
                {conceptName(erasure.concept)}” on <Time value={erasure.time} />.
              </p>
              <p>Reason: {erasure.reason}</p>
            </div>
            <Findings {...erasure} isDone />
            <p className="text-muted">
              <Link className="link" href={path('/rules')}>
                Rules
              </Link>{' '}
              that rested on the labels of these cases are flagged for another look.
            </p>
          </Card>
        )}
      </Loaded>
    </Page>
  );
}
