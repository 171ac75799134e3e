import { useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';

const REASONS_SHOWN = 5;

/** Says that released rules have not followed a change of classes, and offers the proposal that makes them. */
export function OutdatedRules({ concept }: { concept: string }) {
  const { classes } = useTRPC();
  const { scope, can, path } = useWorkspace();
  const router = useRouter();
  const outdated = useQuery(classes.outdatedRules.queryOptions({ ...scope, concept })).data;
  const propose = useCommand(classes.propose.mutationOptions(), {
    onSuccess: ({ id }) => router.push(path(`/review/${id}`)),
  });
  if (!outdated) return null;
  const { rules, reasons, proposal, locked } = outdated;
  const more = reasons.length - REASONS_SHOWN;
  const action =
    proposal !== null ? (
      <ButtonLink href={path(`/review/${proposal}`)}>See proposal {proposal}</ButtonLink>
    ) : (
      can('contribute') && (
        <Button
          busy={propose.isPending}
          disabled={locked.length > 0}
          onClick={() => propose.mutate({ concept })}
        >
          Propose the change
        </Button>
      )
    );
  return (
    <Notice
      tone="warn"
      title={`${count(rules.length, 'released rule')} still ${rules.length === 1 ? 'uses' : 'use'} an earlier class`}
      action={action}
    >
      Decisions stay as they are until a proposal is reviewed and released. It would make these
      changes: {reasons.slice(0, REASONS_SHOWN).join(' ')}
      {more > 0 && ` There ${more === 1 ? 'is' : 'are'} ${more} more.`}
      {locked.length > 0 &&
        ` A reviewer must first unlock ${locked.length === 1 ? 'rule' : 'rules'} ${locked.join(', ')}.`}
    </Notice>
  );
}
