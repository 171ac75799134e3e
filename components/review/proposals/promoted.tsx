import { useQuery } from '@tanstack/react-query';
import { CheckpointCard } from '@/components/audit/verification/checkpoint';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import type { ShownProposal } from './types';

/** Those who approved or promoted it are handed the checkpoint. Anyone finds it on the release's page. */
export function Promoted({ proposal, release }: { proposal: ShownProposal; release: number }) {
  const { id: workspace, me, scope, path } = useWorkspace();
  const made = useQuery(useTRPC().rules.release.queryOptions({ ...scope, release })).data;
  const [only, ...more] = proposal.rows.filter(({ status }) => status === 'added');
  const single = only && more.length === 0;
  const next = (
    <ButtonLink
      size="small"
      tone="primary"
      href={path(single ? `/rules/${only.id}` : `/rules/releases/${release}`)}
    >
      See the {single ? 'rule' : 'release'}
    </ButtonLink>
  );
  return (
    <>
      <Notice tone="good" title={`Promoted as release ${release}`} action={next}>
        {more.length > 0 &&
          'Every row keeps its place. A new rule also gets a permanent number, by which decisions and History name it.'}
      </Notice>
      {made && [made.by, ...made.approvedBy].includes(me.id) && (
        <CheckpointCard checkpoint={{ workspace, position: made.position, hash: made.hash }} />
      )}
    </>
  );
}
