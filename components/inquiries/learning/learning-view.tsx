'use client';
import { useQuery } from '@tanstack/react-query';
import { RotateCw } from 'lucide-react';
import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { ProgressBar } from '@/components/ui/stat';
import { ResultView } from './result-view';
import type { ShownLearningRun } from './types';

const PROGRESS_POLL_MS = 500;

/** An inquiry that learns from labels, by any registered method. */
export function LearningView({ inquiry }: { inquiry: ShownInquiry }) {
  const { scope } = useWorkspace();
  const query = useQuery(
    useTRPC().learning.get.queryOptions(
      { ...scope, inquiry: inquiry.id },
      {
        refetchInterval: ({ state }) =>
          state.data?.status === 'pending' && scope.at === undefined && PROGRESS_POLL_MS,
      },
    ),
  );
  return (
    <Loaded query={query}>
      {(run) => {
        if (run.status === 'pending') return <Running inquiry={inquiry} run={run} />;
        const retry = <Retry inquiry={inquiry} />;
        if (run.status === 'failed') {
          return (
            <Notice tone="bad" title="No rules could be learned" action={retry}>
              <p className="whitespace-pre-wrap">{run.message}</p>
            </Notice>
          );
        }
        if (!run.result)
          return <Notice tone="neutral" title="Learning was cancelled" action={retry} />;
        return (
          <ResultView key={run.run} inquiry={inquiry} run={run} result={run.result} retry={retry} />
        );
      }}
    </Loaded>
  );
}

function Running({ inquiry, run }: { inquiry: ShownInquiry; run: ShownLearningRun }) {
  const { can, me } = useWorkspace();
  const cancel = useCommand(useTRPC().learning.cancel.mutationOptions());
  const mayCancel = can('review') || (can('contribute') && run.requestedBy === me.id);
  return (
    <Card className="max-w-2xl space-y-3">
      <div className="flex items-start justify-between gap-4">
        <div className="min-w-0">
          <h2 className="text-base font-semibold">Learning by “{inquiry.methodTitle}”</h2>
          <p role="status" className="text-muted">
            {run.waiting ?? run.progress?.message ?? 'Starting'}
          </p>
        </div>
        {mayCancel && (
          <Button busy={cancel.isPending} onClick={() => cancel.mutate({ inquiry: inquiry.id })}>
            Cancel
          </Button>
        )}
      </div>
      <ProgressBar label="Learning" fraction={run.progress?.fraction ?? 0} />
      <p className="text-xs text-muted">
        You can leave this page. The workspace’s home will tell you when there are rules.
      </p>
    </Card>
  );
}

export function LearnAgain({ inquiry }: { inquiry: ShownInquiry }) {
  const { can } = useWorkspace();
  const again = useCommand(useTRPC().learning.again.mutationOptions());
  if (!inquiry.open || !can('contribute')) return null;
  return (
    <Button
      size="small"
      icon={RotateCw}
      busy={again.isPending}
      onClick={() => again.mutate({ inquiry: inquiry.id })}
    >
      Learn again
    </Button>
  );
}

function Retry({ inquiry }: { inquiry: ShownInquiry }) {
  const { can, path } = useWorkspace();
  if (!can('contribute')) return null;
  const choice = new URLSearchParams({ concept: inquiry.concept, method: inquiry.method });
  return (
    <div className="flex flex-wrap gap-2">
      <LearnAgain inquiry={inquiry} />
      <ButtonLink size="small" href={path(`/inquiries/new?${choice}`)}>
        Try another method or settings
      </ButtonLink>
    </div>
  );
}
