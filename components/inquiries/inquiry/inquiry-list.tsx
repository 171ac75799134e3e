'use client';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Lightbulb, MessageCircleQuestion, Sparkles } from 'lucide-react';
import { useState } from 'react';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { capitalised, conceptName } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Segments } from '@/components/ui/tabs';
import { Time } from '@/components/ui/time';
import { InquiryStatusBadge } from './status-badge';

export function InquiryList() {
  const { scope, path, can } = useWorkspace();
  const [status, setStatus] = useState<'open' | 'closed'>('open');
  const query = useInfiniteQuery(
    useTRPC().inquiries.list.infiniteQueryOptions({ ...scope, status }, BY_CURSOR),
  );
  const starts = can('contribute') && (
    <>
      <ButtonLink href={path('/inquiries/suggested')}>Suggested rules</ButtonLink>
      <ButtonLink icon={MessageCircleQuestion} href={path('/ask')}>
        Start from a solution
      </ButtonLink>
      <ButtonLink tone="primary" icon={Sparkles} href={path('/inquiries/new')}>
        Learn from labels
      </ButtonLink>
    </>
  );
  return (
    <Page
      title="Inquiries"
      lead="An inquiry looks for the rules of one concept. It keeps its method, its answers so far and its open questions."
      actions={starts}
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
            <Rows>
              {pages
                .flatMap((page) => page.items)
                .map((inquiry) => (
                  <LinkRow key={inquiry.id} href={path(`/inquiries/${inquiry.id}`)}>
                    <span className="min-w-0 flex-1">
                      <span className="block font-medium">
                        {capitalised(conceptName(inquiry.concept))}
                      </span>
                      <span className="text-xs text-muted">
                        Inquiry {inquiry.id} · {inquiry.methodTitle} ·{' '}
                        <Person id={inquiry.startedBy} /> · <Time value={inquiry.time} />
                      </span>
                    </span>
                    {(inquiry.open || inquiry.proposals.length > 0) && (
                      <InquiryStatusBadge status={inquiry.open ? inquiry.status : 'proposed'} />
                    )}
                  </LinkRow>
                ))}
            </Rows>
          ) : (
            <Empty icon={Lightbulb} title={`No ${status} inquiries`}>
              Accept a solution on the Ask page to find the rule behind it, or learn rules from
              cases that the team has classified.
            </Empty>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </Page>
  );
}
