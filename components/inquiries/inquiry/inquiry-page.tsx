'use client';
import { useQuery } from '@tanstack/react-query';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button, ButtonLink } from '@/components/ui/button';
import { conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import { MethodView } from './views';

export function InquiryPage() {
  const trpc = useTRPC();
  const id = usePageId();
  const { scope, path, can } = useWorkspace();
  const query = useQuery(trpc.inquiries.get.queryOptions({ ...scope, inquiry: id }));
  const close = useCommand(trpc.inquiries.close.mutationOptions());
  const inquiry = query.data;
  const proposal = inquiry?.proposals.at(-1);
  return (
    <Page
      wide
      back={{ href: path('/inquiries'), label: 'Inquiries' }}
      title={inquiry ? `Finding rules for “${conceptName(inquiry.concept)}”` : 'Inquiry'}
      lead={
        inquiry && (
          <>
            Inquiry {id}, started by <Person id={inquiry.startedBy} /> on{' '}
            <Time value={inquiry.time} /> {!inquiry.open && <Badge>Closed</Badge>}
          </>
        )
      }
      actions={
        <>
          {proposal && (
            <ButtonLink href={path(`/review/${proposal}`)}>See proposal {proposal}</ButtonLink>
          )}
          {inquiry?.open && can('contribute') && (
            <Button
              tone="ghost"
              busy={close.isPending}
              onClick={() => close.mutate({ inquiry: id })}
            >
              Close inquiry
            </Button>
          )}
        </>
      }
    >
      <Loaded query={query}>{(loaded) => <MethodView inquiry={loaded} />}</Loaded>
    </Page>
  );
}
