'use client';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Loaded } from '@/components/ui/loaded';
import { Boundaries } from './boundaries';
import { Contradiction, Unfounded } from './contradiction';
import { Evidence } from './evidence';
import type { InductionPanelProps } from './overview';
import { QuestionPanel } from './question-panel';
import { RulePanel } from './rule-panel';
import { Variables } from './variables';

const SEARCH_POLL_MS = 1500;

/** Shows the one panel that the inquiry's stage calls for: a question, a contradiction or the rule. */
function NextStep({ details, ...panel }: InductionPanelProps & { details: ShownInquiry }) {
  const [stopping, setStopping] = useState(false);
  const { stage } = panel.overview;
  if (stage === 'conflict') return <Contradiction {...panel} />;
  if (stage === 'unfounded') return <Unfounded {...panel} />;
  const asking = stage === 'question' || stage === 'searching';
  if (asking && !stopping) return <QuestionPanel {...panel} onStop={() => setStopping(true)} />;
  return <RulePanel {...panel} details={details} onBack={() => setStopping(false)} />;
}

/** An inquiry by Ling's combined induction. */
export function InductionView({ inquiry }: { inquiry: ShownInquiry }) {
  const { scope, can } = useWorkspace();
  const query = useQuery(
    useTRPC().induction.overview.queryOptions(
      { ...scope, inquiry: inquiry.id },
      {
        // The expert is waiting, so the next question must not depend on the live stream alone.
        refetchInterval: ({ state }) =>
          state.data?.stage === 'searching' && scope.at === undefined && SEARCH_POLL_MS,
      },
    ),
  );
  return (
    <Loaded query={query} rows={6}>
      {(overview) => {
        const panel = {
          concept: inquiry.concept,
          inquiry: inquiry.id,
          overview,
          editable: inquiry.open && can('contribute'),
        };
        return (
          <>
            <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
              <NextStep {...panel} details={inquiry} />
              <Variables overview={overview} />
            </div>
            <Boundaries overview={overview} />
            <Evidence {...panel} />
          </>
        );
      }}
    </Loaded>
  );
}
