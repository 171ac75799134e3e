'use client';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Lightbulb, MessageCircleQuestion, Sparkles } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept, useUsesProlog } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { LinkRow, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { conceptName } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Segments } from '@/components/ui/tabs';
import { Time } from '@/components/ui/time';
import { useAddressChoice } from '@/components/ui/use-address';
import { InquiryStatusBadge } from './status-badge';

export function InquiryList() {
  const { scope, path, can } = useWorkspace();
  const usesProlog = useUsesProlog();
  const concept = useSearchParams().get('concept') ?? undefined;
  const [status, setStatus] = useAddressChoice('status', ['open', 'closed']);
  const query = useInfiniteQuery(
    useTRPC().inquiries.list.infiniteQueryOptions({ ...scope, status, concept }, BY_CURSOR),
  );
  const starts = can('contribute') && (
    <>
      {usesProlog && (
        <>
          <ButtonLink href={path('/inquiries/suggested')}>Suggested rules</ButtonLink>
          <ButtonLink icon={MessageCircleQuestion} href={path('/ask')}>
            Start from a solution
          </ButtonLink>
        </>
      )}
      <ButtonLink tone="primary" icon={Sparkles} href={path(addConcept('/inquiries/new', concept))}>
        Learn from labels
      </ButtonLink>
    </>
  );
  return (
    <Page
      title={concept ? `Learn: ${conceptName(concept)}` : 'Learn'}
      lead="Precedent finds rules that agree with the team’s answers. Each attempt is kept here as an inquiry."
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
                        Inquiry {inquiry.id}
                        {!concept && `: ${conceptName(inquiry.concept)}`}
                      </span>
                      <span className="text-xs text-muted">
                        {inquiry.methodTitle} · <Person id={inquiry.startedBy} /> ·{' '}
                        <Time value={inquiry.time} />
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
              Learn rules from the cases that have a label
              {usesProlog && ', or accept a solution on the Ask page to find the rule behind it'}.
            </Empty>
          )
        }
      </Loaded>
      <ShowMore query={query} />
    </Page>
  );
}
