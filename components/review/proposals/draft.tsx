import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { CountedCases } from '@/components/cases/counts';
import { getHttpStatus, useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Loaded } from '@/components/ui/loaded';
import type { RuleChange } from '@/server/workspace/review/proposals/events';
import { Checks } from './checks';
import { Columns } from './columns';
import { EditRules } from './edit-rules';
import { Impact } from './impact';
import { Reorder } from './reorder';
import { useFigures } from './use-figures';

interface DraftProps {
  concept: string;
  change: RuleChange;
  onChange: (change: RuleChange) => void;
  /** The form that saves it. */
  children: ReactNode;
}

/** A change being written or repaired, with its impact worked out anew after every edit. */
export function Draft({ concept, change, onChange, children }: DraftProps) {
  const trpc = useTRPC();
  const { scope } = useWorkspace();
  const base = useQuery(trpc.rules.base.queryOptions(scope));
  const { query: impact, rest } = useFigures(
    (sample, request) =>
      trpc.drafts.impact.queryOptions(
        { ...scope, concept, change, sample },
        { placeholderData: keepPreviousData, trpc: request },
      ),
    ({ cases }) => cases.untried,
  );
  const unfit = getHttpStatus(impact.error) === 409;
  return (
    <Columns
      top={
        <Loaded query={base}>
          {({ concepts }) => {
            const inForce = concepts.find((one) => one.concept === concept)?.rules ?? [];
            if (change.kind === 'reorder')
              return (
                <Reorder
                  order={change.order}
                  inForce={inForce}
                  onChange={(order) => onChange({ ...change, order })}
                />
              );
            return (
              change.kind === 'edit' && (
                <EditRules
                  concept={concept}
                  change={change}
                  inForce={inForce}
                  onChange={onChange}
                />
              )
            );
          }}
        </Loaded>
      }
      side={
        <>
          <Section title="Your draft">
            <Card>{children}</Card>
          </Section>
          {impact.data?.cases.untried === 0 && <Checks checks={impact.data.checks} />}
        </>
      }
    >
      <div aria-busy={impact.isPlaceholderData} className="transition-opacity aria-busy:opacity-60">
        {unfit ? (
          <Empty title="No impact to show yet">{impact.error?.message}</Empty>
        ) : (
          <Loaded query={impact}>
            {(assessment) => (
              <CountedCases value={{ concept, draft: JSON.stringify(change) }}>
                <Impact concept={concept} assessment={assessment} rest={rest} />
              </CountedCases>
            )}
          </Loaded>
        )}
      </div>
    </Columns>
  );
}
