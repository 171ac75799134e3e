import { OutcomeBadge } from '@/components/review/releases/outcome';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { LinkRow, Rows } from '@/components/ui/card';
import { Time } from '@/components/ui/time';
import type { RecordedDecision } from '@/server/workspace/decisions/deciding/decisions';

export function DecisionList({ decisions }: { decisions: readonly RecordedDecision[] }) {
  const { path } = useWorkspace();
  return (
    <Rows aria-label="Decisions">
      {decisions.map(({ id, conclusion, outcome, release, rule, time, challenge, cautions }) => (
        <LinkRow key={id} href={path(`/decide/${id}`)}>
          <span className="min-w-0 flex-1">
            <span className="block">{conclusion}</span>
            {cautions && <span className="block text-xs text-warn">{cautions.join(' ')}</span>}
            <span className="text-xs text-muted">
              Decision {id} · release {release}
              {rule !== null && ` · rule ${rule}`} · <Time value={time} />
            </span>
          </span>
          {challenge && <Badge tone="warn">Challenged</Badge>}
          <OutcomeBadge outcome={outcome} />
        </LinkRow>
      ))}
    </Rows>
  );
}
