'use client';
import { useQuery } from '@tanstack/react-query';
import { Library } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { useKnowledgeVersion } from '@/components/data/knowledge/use-version';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { SentenceText } from '@/components/ui/sentence';
import { Segments } from '@/components/ui/tabs';
import type { Outputs } from '@/server/api/root';
import { PastQueries } from './past-queries';
import { PrologQuery } from './prolog-query';
import { SentenceQuery } from './sentence-query';
import { useAsk } from './use-ask';

type Starters = Outputs['queries']['starters'];

function Suggestions({ queries }: Pick<Starters, 'queries'>) {
  const ask = useAsk();
  if (queries.length === 0) return null;
  return (
    <Section title="Try one of these">
      <div className="flex flex-wrap gap-2">
        {queries.map(({ goal, sentence }) => (
          <Button
            key={goal}
            className="py-1.5 text-left !font-normal"
            busy={ask.isPending && ask.variables.goal === goal}
            onClick={() => ask.mutate({ goal })}
          >
            <SentenceText sentence={sentence} />
          </Button>
        ))}
      </div>
    </Section>
  );
}

function NewQuery({ predicates, queries }: Starters) {
  const params = useSearchParams();
  const goal = params.get('goal');
  const [inProlog, setInProlog] = useState(goal !== null);
  return (
    <>
      <Card className="space-y-4">
        <Segments
          label="How to ask"
          value={inProlog}
          onChange={setInProlog}
          options={[
            [false, 'In a sentence'],
            [true, 'In Prolog'],
          ]}
        />
        {/* Both stay mounted, so that switching loses nothing that was typed. */}
        <div hidden={inProlog} className="mb-0">
          <SentenceQuery predicates={predicates} initial={params.get('predicate')} />
        </div>
        <div hidden={!inProlog}>
          <PrologQuery initial={goal ?? ''} example={queries[0]?.goal} />
        </div>
      </Card>
      <Suggestions queries={queries} />
    </>
  );
}

function Asking() {
  const { path, can } = useWorkspace();
  const { scope, options } = useKnowledgeVersion();
  const starters = useQuery(useTRPC().queries.starters.queryOptions(scope, options));
  const addKnowledge = can('curate') && (
    <ButtonLink tone="primary" href={path('/knowledge')}>
      Add data
    </ButtonLink>
  );
  return (
    <Loaded query={starters}>
      {(data) =>
        data.predicates.length > 0 ? (
          <NewQuery {...data} />
        ) : (
          <Empty icon={Library} title="There is nothing to ask about yet" action={addKnowledge}>
            Queries are answered from the workspace’s facts and basic rules.
          </Empty>
        )
      }
    </Loaded>
  );
}

export function AskPage() {
  const { can } = useWorkspace();
  return (
    <Page
      title="Ask"
      lead="Ask about a case and see each way in which it holds. Accept the reasoning that you agree with, and Precedent finds the rule behind it."
    >
      {can('contribute') && <Asking />}
      <PastQueries />
    </Page>
  );
}
