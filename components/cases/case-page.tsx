'use client';
import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { notFound, useParams, useSearchParams } from 'next/navigation';
import { EventList } from '@/components/audit/history/event-list';
import { EraseButton } from '@/components/erasure/erase-dialog';
import { FactsOf } from '@/components/labelling/labels/case-facts';
import { OutcomeBadge } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, Section } from '@/components/ui/card';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import type { Outputs } from '@/server/api/root';
import { addressCases } from '@/server/workspace/cases/address';
import { CaseAnswers } from './case-answers';

type ShownCase = Outputs['cases']['get'];

export function CasePage() {
  const [trpc, { scope, path }] = [useTRPC(), useWorkspace()];
  const { id: instance } = useParams<{ id: string }>();
  const concept = useSearchParams().get('concept') ?? notFound();
  const query = useQuery(trpc.cases.get.queryOptions({ ...scope, concept, instance }));
  const described = useQuery(trpc.concepts.get.queryOptions({ ...scope, concept })).data;
  return (
    <Page
      wide
      title={query.data?.name ?? 'Case'}
      lead={`A case of “${conceptName(concept)}”.`}
      actions={<EraseButton chosen={{ concept, ids: [instance] }} />}
      back={{ href: path(addressCases({ concept })), label: 'Cases' }}
    >
      <Loaded query={query}>
        {(shown) => (
          <>
            {!shown.isPresent && (
              <Notice tone="warn">
                This case was removed from the table, or erased. Its history is kept.
              </Notice>
            )}
            {shown.isPresent && (
              <div className="grid items-start gap-6 lg:grid-cols-[3fr_2fr]">
                <Section title="Values">
                  <Card className="space-y-5 empty:hidden">
                    <FactsOf
                      scope={{ concept, inquiry: null }}
                      instance={instance}
                      version={shown.standing?.factsVersion}
                    />
                  </Card>
                </Section>
                <div className="min-w-0 space-y-6">
                  <Section title="What the rules say">
                    <Card className="space-y-2">
                      <Reasons {...shown} />
                    </Card>
                  </Section>
                  {described && shown.standing && (
                    <CaseAnswers concept={described} item={shown.standing} />
                  )}
                </div>
              </div>
            )}
            <Section title="History">
              <EventList label="History of this case" events={shown.history} />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Reasons({ hasRules, decision }: ShownCase) {
  const { path } = useWorkspace();
  if (!decision) {
    return (
      <p className="text-muted">
        {hasRules
          ? 'This stays hidden until you have answered the case, so as not to sway you.'
          : 'No rules have been released for this concept yet.'}
      </p>
    );
  }
  return (
    <>
      <p className="flex flex-wrap items-center gap-2">
        <OutcomeBadge outcome={decision.outcome} />
        <span className="min-w-0 font-medium">{capitalised(decision.conclusion)}</span>
        {decision.rule !== null && (
          <Link className="link" href={path(`/rules/${decision.rule}`)}>
            Rule {decision.rule}
          </Link>
        )}
      </p>
      {decision.reasons.length > 0 && (
        <ul aria-label="Reasons" className="list-disc space-y-1 pl-5">
          {decision.reasons.map((reason, at) => (
            <li key={at}>{reason}</li>
          ))}
        </ul>
      )}
    </>
  );
}
