'use client';
import { useQuery } from '@tanstack/react-query';
import { Lightbulb, RefreshCw } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Empty } from '@/components/ui/empty';
import { count, number, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { RuleView, SentenceText } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';

type Suggestion = Outputs['induction']['suggestions']['suggestions'][number];

function SuggestionCard({ suggestion, first }: { suggestion: Suggestion; first?: boolean }) {
  const { path } = useWorkspace();
  const { rule, example, queries, answered, stepsNow, saved, wasted, net } = suggestion;
  const figures = [
    ['Queries that it answers', `${number(answered)} of ${number(queries)}`],
    ['Steps saved', number(saved)],
    ['Steps lost by trying it in vain', number(wasted)],
  ];
  return (
    <Card className="grid gap-x-8 gap-y-4 md:grid-cols-[minmax(0,1fr)_17rem]">
      <div className="space-y-3">
        <RuleView rule={rule} />
        <p className="text-muted">
          For example: <SentenceText sentence={example.goal} />.
        </p>
        <ButtonLink
          tone={first ? 'primary' : 'plain'}
          icon={Lightbulb}
          href={path(`/ask/${example.query}`)}
        >
          Start from this example
        </ButtonLink>
      </div>
      <div className="space-y-2">
        <Badge tone={net > 0 ? 'good' : 'neutral'}>
          {net > 0
            ? `Saves ${count(net, 'step')} in all, ${percent(net / stepsNow)}`
            : `Costs ${count(-net || 0, 'step')} more`}
        </Badge>
        <dl className="grid grid-cols-[1fr_auto] gap-x-3 gap-y-1">
          {figures.map(([label, value]) => (
            <div key={label} className="contents">
              <dt className="text-muted">{label}</dt>
              <dd className="text-right font-medium tabular-nums">{value}</dd>
            </div>
          ))}
        </dl>
      </div>
    </Card>
  );
}

export function SuggestedRules() {
  const { scope, path } = useWorkspace();
  // Mining runs the queries again, which is too much work to repeat on every event.
  const query = useQuery(
    useTRPC().induction.suggestions.queryOptions(scope, {
      meta: { live: false },
      refetchOnMount: 'always',
    }),
  );
  return (
    <Page
      title="Suggested rules"
      lead="Reasoning that recurs in your queries, ranked by the work that a rule would have saved."
      back={{ href: path('/inquiries'), label: 'Learn' }}
      actions={
        <Button icon={RefreshCw} busy={query.isFetching} onClick={() => void query.refetch()}>
          Look again
        </Button>
      }
    >
      <Loaded query={query}>
        {({ queries, suggestions }) => {
          const worthwhile = suggestions.filter(({ net }) => net > 0);
          const others = suggestions.filter(({ net }) => net <= 0);
          return (
            <>
              {worthwhile.length === 0 && (
                <Empty
                  icon={Lightbulb}
                  title="Nothing to suggest yet"
                  action={<ButtonLink href={path('/ask')}>Ask a question</ButtonLink>}
                >
                  {queries === 0
                    ? 'Suggestions come from the queries that your team asks, and there are none so far.'
                    : `No new shortcut would have saved work on the latest ${count(queries, 'query', 'queries')}.`}
                </Empty>
              )}
              {worthwhile.map((suggestion, index) => (
                <SuggestionCard
                  key={suggestion.rule.clause}
                  suggestion={suggestion}
                  first={index === 0}
                />
              ))}
              {others.length > 0 && (
                <Disclosure
                  summary={`${count(others.length, 'rule')} that would cost as much as saved, or more`}
                >
                  {others.map((suggestion) => (
                    <SuggestionCard key={suggestion.rule.clause} suggestion={suggestion} />
                  ))}
                </Disclosure>
              )}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
