import { Badge } from '@/components/ui/badge';
import { capitalised } from '@/components/ui/format';
import type { ProposalStatus } from '@/server/workspace/review/proposals/proposals';

const TONES = { open: 'accent', promoted: 'good', rejected: 'bad', withdrawn: 'neutral' } as const;

export function StatusBadge({ status }: { status: ProposalStatus }) {
  return <Badge tone={TONES[status]}>{capitalised(status)}</Badge>;
}
