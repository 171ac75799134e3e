'use client';
import { useInfiniteQuery } from '@tanstack/react-query';
import { GitPullRequest, Pencil } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { conceptName } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Segments } from '@/components/ui/tabs';
import { Time } from '@/components/ui/time';
import { useAddressChoice } from '@/components/ui/use-address';
import { StatusBadge } from './status';

const TURNS = { review: 'Your review', edit: 'Changes asked for', promote: 'Ready to promote' };

export function Inbox() {
  const { scope, path, can, requiredApprovals } = useWorkspace();
  const concept = useSearchParams().get('concept') ?? undefined;
  const [status, setStatus] = useAddressChoice('status', ['open', 'closed']);
  const query = useInfiniteQuery(
    useTRPC().review.list.infiniteQueryOptions({ ...scope, status, concept }, BY_CURSOR),
  );
  return (
    <Page
      title="Review"
      lead="No rule enters the rule base until someone has seen what it would change, and approved it."
      actions={
        can('contribute') && (
          <ButtonLink icon={Pencil} href={path(addConcept('/review/new', concept))}>
            Write a proposal
          </ButtonLink>
        )
      }
    >
      <Segments
        label="Status"
        value={status}
        onChange={setStatus}
        options={[
          ['open', 'Open'],
          ['closed', 'Closed'],
        ]}
      />
      <Loaded query={query}>
        {({ pages }) =>
          pages[0]?.items.length ? (
            <Rows aria-label="Proposals">
              {pages
                .flatMap((page) => page.items)
                .map((proposal) => (
                  <LinkRow key={proposal.id} href={path(`/review/${proposal.id}`)}>
                    <span className="min-w-0 flex-1">
                      <span className="block font-medium">{proposal.title}</span>
                      <span className="text-xs text-muted">
                        Proposal {proposal.id} · {conceptName(proposal.concept)} ·{' '}
                        <Person id={proposal.author} /> · <Time value={proposal.time} />
                        {proposal.status === 'open' &&
                          ` · ${proposal.approvals} of ${requiredApprovals} approved`}
                      </span>
                    </span>
                    {proposal.turn && <Badge tone="accent">{TURNS[proposal.turn]}</Badge>}
                    {proposal.status !== 'open' && <StatusBadge status={proposal.status} />}
                  </LinkRow>
                ))}
            </Rows>
          ) : (
            <Empty
              icon={GitPullRequest}
              title={status === 'open' ? 'Nothing to review' : 'No closed proposals'}
              action={
                <ButtonLink href={path(addConcept('/inquiries', concept))}>
                  Learn some rules
                </ButtonLink>
              }
            >
              Rules that are learned or written are proposed here.
            </Empty>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </Page>
  );
}
