'use client';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Rows, Section } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { AnswerRow, TakeBack } from './answer-row';
import type { InductionPanelProps } from './overview';

/** Shows one conflict at a time, because settling it often settles the others. */
export function Contradiction({ overview: { answers, conflicts }, ...panel }: InductionPanelProps) {
  const { rejected, accepted } = conflicts[0]!;
  const involved = answers.filter(
    ({ id, kind }) => kind === 'start' || id === rejected || accepted.includes(id),
  );
  return (
    <Section
      title="These answers contradict each other"
      lead="Every rule of this shape that covers the accepted cases covers the rejected one too."
    >
      <Rows className="border-bad/40">
        {involved.map((answer) => (
          <AnswerRow
            key={answer.id}
            answer={answer}
            action={<TakeBack {...panel} answer={answer} />}
          />
        ))}
      </Rows>
      <p className="text-muted">
        Take one of them out to go on; a colleague’s yes or no is theirs to undo. If all are right,
        you mean more than one rule: leave an accepted solution out, and find its rule in an inquiry
        of its own.
      </p>
    </Section>
  );
}

export function Unfounded({ overview: { query } }: InductionPanelProps) {
  const { path } = useWorkspace();
  return (
    <Notice
      tone="warn"
      title="The solution is no longer accepted"
      action={<ButtonLink href={path(`/ask/${query}`)}>Open the query</ButtonLink>}
    >
      This inquiry started from a solution whose verdict has been taken back. Accept it again to go
      on, or close the inquiry.
    </Notice>
  );
}
