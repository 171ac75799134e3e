'use client';
import { useQuery } from '@tanstack/react-query';
import { HypothesesView } from '@/components/inquiries/hypotheses/hypotheses-view';
import { InductionView } from '@/components/inquiries/induction/induction-view';
import { LearnAgain, LearningView } from '@/components/inquiries/learning/learning-view';
import { CountedCases } from '@/components/cases/counts';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import { describeChanges } from '@/server/workspace/inquiries/inquiry/wording';
import { CloseInquiry } from './close-inquiry';
import { InquiryStatusBadge } from './status-badge';
import type { ShownInquiry } from './types';

const MODE_VIEWS = {
  'from-solution': InductionView,
  'in-one-go': LearningView,
  'answer-by-answer': HypothesesView,
};

/** The frame that inquiries of every mode share. */
export function InquiryPage() {
  const trpc = useTRPC();
  const id = usePageId();
  const { scope, path, can } = useWorkspace();
  const query = useQuery(trpc.inquiries.get.queryOptions({ ...scope, inquiry: id }));
  const inquiry = query.data;
  const proposal = inquiry?.proposals.at(-1);
  return (
    <Page
      wide
      back={{ href: path(addConcept('/inquiries', inquiry?.concept)), label: 'Learn' }}
      title={inquiry ? `Finding rules for “${conceptName(inquiry.concept)}”` : 'Inquiry'}
      lead={
        inquiry && (
          <>
            Inquiry {id}, “{inquiry.methodTitle}”, started by <Person id={inquiry.startedBy} /> on{' '}
            <Time value={inquiry.time} /> <InquiryStatusBadge status={inquiry.status} />
          </>
        )
      }
      actions={
        <>
          {proposal && (
            <ButtonLink href={path(`/review/${proposal}`)}>See proposal {proposal}</ButtonLink>
          )}
          {inquiry?.mayClose && can('contribute') && <CloseInquiry inquiry={inquiry} />}
        </>
      }
    >
      <Loaded query={query}>
        {(loaded) => {
          const ModeView = MODE_VIEWS[loaded.mode];
          return (
            <CountedCases value={{ concept: loaded.concept, inquiry: id }}>
              <ChangedNotice inquiry={loaded} />
              <ModeView inquiry={loaded} />
            </CountedCases>
          );
        }}
      </Loaded>
    </Page>
  );
}

/** Says when an open inquiry's rules rest on knowledge or labels that have changed since. */
function ChangedNotice({ inquiry }: { inquiry: ShownInquiry }) {
  const { path } = useWorkspace();
  const changes = describeChanges(inquiry.changed);
  if (!changes || !inquiry.open) return null;
  if (inquiry.mode !== 'from-solution') {
    return (
      <Notice action={<LearnAgain inquiry={inquiry} />}>
        {changes} since these rules were learned. Learning again may give other rules.
      </Notice>
    );
  }
  return (
    <Notice
      action={
        <ButtonLink size="small" href={path('/ask')}>
          Start from a new solution
        </ButtonLink>
      }
    >
      {changes} since the solution that this inquiry starts from was found. Its rule still follows
      the basic rules as they were then.
    </Notice>
  );
}
