import { useQuery } from '@tanstack/react-query';
import { CasePageLink } from '@/components/cases/links';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Row, Rows, Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';

/** For a rule's page: what people pointed at in the cases that it rests on. Without reasons it shows nothing. */
export function RuleReasons({ rule }: { rule: number }) {
  const { scope } = useWorkspace();
  const { data, error } = useQuery(useTRPC().labels.ruleReasons.queryOptions({ ...scope, rule }));
  if (!data?.reasons.length) return <ErrorNote error={error} />;
  return (
    <Section
      title="Why people answered this way"
      lead="What they had pointed at when the rule was made, in the cases that it gets right and that you may see."
    >
      <Rows aria-label="Reasons given">
        {data.reasons.map(({ header, word, isTested, times, cases }, at) => (
          <Row key={at} className="flex flex-wrap items-center gap-x-3 gap-y-1">
            <span className="min-w-0 font-medium">
              {word === undefined ? header : `“${word}” in ${header}`}
            </span>
            <span className="text-muted">{count(times, 'time')}</span>
            {!isTested && <Badge tone="warn">The rule does not use this column</Badge>}
            <span className="ml-auto flex flex-wrap gap-x-3 text-xs">
              {cases.map((instance, place) => (
                <CasePageLink key={instance} concept={data.concept} instance={instance}>
                  Example {place + 1}
                </CasePageLink>
              ))}
            </span>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
