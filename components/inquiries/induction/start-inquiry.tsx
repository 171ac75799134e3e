'use client';
import { useQuery } from '@tanstack/react-query';
import { Lightbulb } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import type { SolutionVerdict } from '@/server/workspace/data/queries/queries';

/** The way from an accepted solution to its inquiry. */
export function StartInquiry({
  verdict: { query, solution },
  autoFocus,
}: {
  verdict: Pick<SolutionVerdict, 'query' | 'solution'>;
  /**
   * Set where this button takes the place of one that was just pressed, and so should take the
   * focus.
   */
  autoFocus: boolean;
}) {
  const trpc = useTRPC();
  const router = useRouter();
  const { scope, path, can } = useWorkspace();
  const existing = useQuery(trpc.induction.openOn.queryOptions({ ...scope, query, solution })).data
    ?.inquiry;
  const start = useCommand(trpc.induction.start.mutationOptions(), {
    onSuccess: ({ id }) => router.push(path(`/inquiries/${id}`)),
  });
  const leaving = start.isPending || start.isSuccess;
  if (existing && !leaving) {
    return (
      <ButtonLink icon={Lightbulb} href={path(`/inquiries/${existing}`)}>
        Open its inquiry
      </ButtonLink>
    );
  }
  if (!can('contribute')) return null;
  return (
    <Button
      tone="primary"
      icon={Lightbulb}
      autoFocus={autoFocus}
      busy={leaving}
      onClick={() => start.mutate({ query, solution })}
    >
      Find the rule
    </Button>
  );
}
