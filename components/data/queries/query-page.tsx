'use client';
import { useQuery } from '@tanstack/react-query';
import { PenLine, RotateCw } from 'lucide-react';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { SentenceText } from '@/components/ui/sentence';
import { Time } from '@/components/ui/time';
import { GaveUp } from './gave-up';
import { OUTCOMES } from './past-queries';
import { PromotedAnswer } from './promoted-answer';
import { Solutions } from './solutions';
import { useAsk } from './use-ask';
import { WhyNot } from './why-not';

/** A longer query would not fit in an address. */
const LONGEST_LINKED_GOAL = 1_000;

export function QueryPage() {
  const { scope, path, can } = useWorkspace();
  const request = useQuery(useTRPC().queries.get.queryOptions({ ...scope, query: usePageId() }));
  const ask = useAsk();
  const back = { href: path('/ask'), label: 'Ask' };
  const query = request.data;
  if (!query) {
    return (
      <Page title="Query" back={back}>
        <Loaded query={request}>{() => null}</Loaded>
      </Page>
    );
  }

  const { goal, budget } = query;
  const lead = (
    <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
      {OUTCOMES[query.outcome]}
      <span>
        Asked by <Person id={query.askedBy} /> · <Time value={query.time} />
      </span>
    </p>
  );
  const edit = can('contribute') && goal.length <= LONGEST_LINKED_GOAL && (
    <ButtonLink icon={PenLine} href={path(`/ask?goal=${encodeURIComponent(goal)}`)}>
      Edit in Prolog
    </ButtonLink>
  );
  const again = can('contribute') && (
    <Button
      size="small"
      icon={RotateCw}
      busy={ask.isPending}
      onClick={() => ask.mutate({ goal, budget })}
    >
      Ask again
    </Button>
  );
  return (
    <Page
      title={
        <span className="font-normal">
          <SentenceText sentence={query.sentence} />?
        </span>
      }
      lead={lead}
      actions={edit}
      back={back}
    >
      {query.outdated && (
        <Notice action={again}>
          The knowledge or the rules have changed since. This is the answer as it was given then.
        </Notice>
      )}
      {query.rules.length > 0 && <PromotedAnswer query={query} />}
      {query.outcome === 'solved' && <Solutions query={query} />}
      {query.outcome === 'none' && <WhyNot query={query.id} />}
      {query.outcome === 'referred' && (
        <Notice tone="warn" title="The rules refer this case to a person">
          They say neither yes nor no. If the query leaves the case open, the search stopped at the
          first case that is referred, so name a case to ask about the others.
        </Notice>
      )}
      {query.gaveUp && <GaveUp query={query} message={query.gaveUp} found={0} />}
    </Page>
  );
}
