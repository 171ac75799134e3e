'use client';
import { useQuery } from '@tanstack/react-query';
import { History, RotateCw } from 'lucide-react';
import { useState } from 'react';
import { DossierLink } from '@/components/audit/dossier/dossier-link';
import { KnownCaseLink } from '@/components/cases/links';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Code } from '@/components/ui/code';
import { Disclosure } from '@/components/ui/disclosure';
import { number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { SentenceText } from '@/components/ui/sentence';
import { Time } from '@/components/ui/time';
import type { RecordedDecision } from '@/server/workspace/decisions/deciding/decisions';
import { DecisionActions } from './decision-actions';
import { Reasoned } from './reasoned';

export function DecisionPage() {
  const id = usePageId();
  const { scope, path } = useWorkspace();
  const query = useQuery(useTRPC().decisions.get.queryOptions({ ...scope, decision: id }));
  const [rerun, setRerun] = useState(false);
  const made = query.data;
  return (
    <Page
      back={{ href: path('/decide'), label: 'Decide' }}
      title={`Decision ${id}`}
      lead={
        made && (
          <>
            Asked for by <Person id={made.by} /> on <Time value={made.time} />.
          </>
        )
      }
      actions={
        made && (
          <>
            <ButtonLink icon={History} href={`/w/${scope.workspace}/rules?at=${id}`}>
              See the workspace as it was
            </ButtonLink>
            <DossierLink page={`/decide/${id}`} />
            <Button icon={RotateCw} onClick={() => setRerun(true)}>
              Run it again
            </Button>
          </>
        )
      }
    >
      <Loaded query={query}>
        {(decision) => (
          <>
            <Card className="space-y-3">
              <Reasoned decided={decision} />
              {decision.facts && <OwnFacts decision={decision} />}
              <KnownCaseLink concept={decision.concept} text={decision.case} />
              <DecisionActions decision={decision} />
            </Card>
            {rerun && <Rerun decision={decision} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function OwnFacts({ decision: { id, facts } }: { decision: RecordedDecision }) {
  const { scope } = useWorkspace();
  const query = useQuery(useTRPC().decisions.facts.queryOptions({ ...scope, decision: id }));
  return (
    <Disclosure summary="The values that it brought">
      <Loaded query={query} rows={1}>
        {(sentences) => (
          <ul aria-label="Its values" className="space-y-1">
            {sentences.map((sentence, at) => (
              <li key={at}>
                <SentenceText sentence={sentence} />
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <Disclosure summary="In Prolog">
        <Code>{facts}</Code>
      </Disclosure>
    </Disclosure>
  );
}

function Rerun({ decision }: { decision: RecordedDecision }) {
  const { scope } = useWorkspace();
  const query = useQuery(
    useTRPC().decisions.rerun.queryOptions({ ...scope, decision: decision.id }),
  );
  return (
    <Loaded query={query}>
      {({ asItWas, asItIs, problem }) => (
        <div className="grid gap-6 lg:grid-cols-2">
          {(
            [
              [`As of event ${number(asItWas.basis)}, when it was made`, asItWas],
              [scope.at ? `As of event ${number(scope.at)}` : 'Under today’s rules', asItIs],
            ] as const
          ).map(([title, decided]) => (
            <Section
              key={title}
              title={title}
              actions={
                !decided ? (
                  <Badge tone="warn">No outcome</Badge>
                ) : decided.outcome === decision.outcome ? (
                  <Badge tone="good">Same outcome</Badge>
                ) : (
                  <Badge tone="warn">Another outcome</Badge>
                )
              }
            >
              <Card>{decided ? <Reasoned decided={decided} /> : <p>{problem}</p>}</Card>
            </Section>
          ))}
        </div>
      )}
    </Loaded>
  );
}
