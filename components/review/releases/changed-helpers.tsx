import { useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { conceptName } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';

type ShownFoundation = Outputs['rules']['foundations'][number];

/** What each concept's release fixed, and how the sources differ from it. */
export function useFoundations() {
  const { scope, release } = useWorkspace();
  return useQuery(useTRPC().rules.foundations.queryOptions(scope, { enabled: release > 0 }));
}

const NAMES_SHOWN = 3;

function listNames({ changes }: ShownFoundation): string {
  // What a changed helper newly calls, or no longer calls, only follows from that change.
  const changed = changes.filter(({ status }) => status === 'changed');
  const names = (changed.length > 0 ? changed : changes).map(
    ({ name }) => `“${conceptName(name)}”`,
  );
  const more = names.length - NAMES_SHOWN;
  const shown = more > 0 ? [...names.slice(0, NAMES_SHOWN), `${more} more`] : names;
  return shown.length > 0 ? new Intl.ListFormat('en-GB').format(shown) : 'what its rules rest on';
}

/** Says that the sources differ from a release, and offers the proposal that would take them in. */
export function ChangedHelpers({ foundation }: { foundation: ShownFoundation }) {
  const { concept, kind, release, proposal } = foundation;
  const router = useRouter();
  const { path, can } = useWorkspace();
  const propose = useCommand(useTRPC().review.propose.mutationOptions(), {
    onSuccess: ({ id }) => router.push(path(`/review/${id}`)),
  });
  const name = `“${conceptName(concept)}”`;
  const isShortcut = kind === 'shortcut';
  const title = isShortcut
    ? `Check the shortcut for ${name} again`
    : `Update the helpers of ${name}`;
  const offer = can('contribute') && (
    <Button
      size="small"
      busy={propose.isPending}
      onClick={() =>
        propose.mutate({
          concept,
          title: title.slice(0, LIMITS.nameLength),
          description: `Takes in the changes to ${listNames(foundation)} since release ${release}.`,
          change: { kind: 'refresh' },
        })
      }
    >
      {isShortcut ? 'Propose to check it again' : 'Propose the update'}
    </Button>
  );
  return (
    <Notice
      tone="warn"
      title={
        isShortcut
          ? `The shortcut for ${name} is not in use`
          : `A change to ${name} is not released yet`
      }
      action={
        proposal === null ? (
          offer
        ) : (
          <ButtonLink size="small" href={path(`/review/${proposal}`)}>
            See proposal {proposal}
          </ButtonLink>
        )
      }
    >
      Since release {release}, there have been changes to {listNames(foundation)}.{' '}
      {isShortcut
        ? 'The basic rules answer alone until the shortcut has been checked against them again.'
        : 'Decisions keep to the release until a proposal with these changes is reviewed and promoted.'}
    </Notice>
  );
}

/** On a source's page: the releases that differ from it. */
export function ChangedHelpersOfSource({ source }: { source: number }) {
  return useFoundations()
    .data?.filter(({ changes }) =>
      changes.some(({ sources }) => sources.length === 0 || sources.includes(source)),
    )
    .map((one) => <ChangedHelpers key={one.concept} foundation={one} />);
}
