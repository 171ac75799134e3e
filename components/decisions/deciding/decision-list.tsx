import { OutcomeBadge, outcomeName } from '@/components/review/releases/outcome';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { LinkRow, Rows } from '@/components/ui/card';
import { Time } from '@/components/ui/time';
import type { FollowedDecision } from '@/server/workspace/decisions/outcomes/final-outcome';

export function DecisionList({ decisions }: { decisions: readonly FollowedDecision[] }) {
  const { path } = useWorkspace();
  return (
    <Rows aria-label="Decisions">
      {decisions.map(
        ({
          id,
          conclusion,
          reasons,
          outcome,
          release,
          rule,
          time,
          challenge,
          cautions,
          finalOutcome,
          waitsFor,
        }) => (
          <LinkRow key={id} href={path(`/decide/${id}`)}>
            <span className="min-w-0 flex-1">
              <span className="block">{conclusion}</span>
              <span className="line-clamp-1 text-xs break-all text-muted">
                {reasons.join(' · ')}
              </span>
              {cautions && <span className="block text-xs text-warn">{cautions.join(' ')}</span>}
              <span className="text-xs text-muted">
                Decision {id} · release {release}
                {rule !== null && ` · rule ${rule}`} · <Time value={time} />
              </span>
            </span>
            {challenge && <Badge tone="warn">Challenged</Badge>}
            {waitsFor && !challenge && <Badge>In the queue</Badge>}
            <OutcomeBadge outcome={outcome} />
            {finalOutcome !== null && finalOutcome !== outcome && (
              <Badge tone="good">Team: {outcomeName(finalOutcome)}</Badge>
            )}
          </LinkRow>
        ),
      )}
    </Rows>
  );
}
