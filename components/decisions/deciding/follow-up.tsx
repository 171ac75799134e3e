import Link from 'next/link';
import { outcomeName } from '@/components/review/releases/outcome';
import { Person } from '@/components/shell/person';
import { useWorkspace } from '@/components/shell/workspace';
import { Notice } from '@/components/ui/notice';
import type { FollowedDecision } from '@/server/workspace/decisions/outcomes/final-outcome';

/** What has become of a decision: who has its case now, and what they said. */
export function FollowUp({ decision }: { decision: FollowedDecision }) {
  const { queued, challenge, outcome, answer, trueOutcome } = decision;
  return (
    <>
      {(challenge ?? queued) && (
        <Notice
          tone={
            challenge || (queued?.why === 'spot-check' && (answer ?? outcome) !== outcome)
              ? 'warn'
              : 'accent'
          }
        >
          {challenge ? (
            <>
              <Person id={challenge.by} /> said that this is wrong
              {challenge.note && `: “${challenge.note}”`}.
            </>
          ) : queued?.why === 'referral' ? (
            'The rules leave this case to a person.'
          ) : (
            'This case was chosen for a spot check.'
          )}{' '}
          <Standing decision={decision} />
        </Notice>
      )}
      {trueOutcome !== null && (
        <Notice tone="neutral">
          The true outcome was reported as “{outcomeName(trueOutcome)}”.
        </Notice>
      )}
    </>
  );
}

function Standing({
  decision: { concept, waitsFor, answer, finalOutcome, queued, challenge },
}: {
  decision: FollowedDecision;
}) {
  const { path, can } = useWorkspace();
  const query = `?concept=${encodeURIComponent(concept)}`;
  if (waitsFor === 'team')
    return (
      <>
        The case is in{' '}
        <Link className="link" href={path(`/classify${query}`)}>
          the queue
        </Link>
        .
      </>
    );
  if (waitsFor === 'reviewer')
    return (
      <>
        The case is with{' '}
        {can('audit') ? (
          <Link className="link" href={path(`/classify/disputes${query}`)}>
            the reviewers
          </Link>
        ) : (
          'the reviewers'
        )}
        .
      </>
    );
  if (answer === null) return 'The team has settled the case.';
  const isFinal = answer === finalOutcome && (challenge ?? queued?.why === 'referral');
  return `The team’s answer is “${outcomeName(answer)}”${isFinal ? ', which is the final outcome' : ''}.`;
}
