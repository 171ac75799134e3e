import { CircleCheck, CloudOff, Sparkles } from 'lucide-react';
import { getHttpStatus, isPassing } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { count } from '@/components/ui/format';
import { ErrorNote, type Failure } from '@/components/ui/notice';
import { formatScopeQuery, queueName, type ClassifyContext } from './frame';
import { SignInAgain } from './save-state';
import { useOutbox } from './use-outbox';

interface EmptyQueueProps {
  subject: ClassifyContext;
  skipped: number;
  error: Failure | null;
  onShowSkipped: () => void;
}

function whyEmpty({ queue, concept }: ClassifyContext, skipped: number): string {
  if (queue.cases === 0) return 'This concept has no cases yet.';
  if (queue.open > skipped)
    return 'Colleagues are looking at the remaining cases. Any that they leave come here.';
  if (queue.open > 0) return 'Only the cases that you skipped are left.';
  if (queue.toReview > 0) return `A reviewer has ${count(queue.toReview, 'case')} to decide.`;
  if (queue.labelled < queue.cases) {
    const assigned = concept.workflow.queue === 'assigned' && queue.inquiry === null;
    return assigned
      ? 'No more cases are assigned to you.'
      : "The other cases wait for your colleagues' answers.";
  }
  return queue.inquiry === null
    ? 'Every case has its label.'
    : 'If the inquiry has another question, it appears here.';
}

/** Says why there is no case, and what to do next. */
export function EmptyQueue({ subject, skipped, error, onShowSkipped }: EmptyQueueProps) {
  const { can, path } = useWorkspace();
  const { stalled } = useOutbox();
  // With answers waiting, the top of the page asks for the sign-in already.
  if (getHttpStatus(error) === 401)
    return stalled === 'signed-out' ? null : (
      <SignInAgain>Sign in to get your next cases.</SignInAgain>
    );
  if (error && !isPassing(error)) return <ErrorNote error={error} />;
  if (error) {
    return (
      <Empty icon={CloudOff} title="The next cases cannot be loaded">
        Your answers are kept on this device, and are sent when the server can be reached again.
      </Empty>
    );
  }
  const { scope, queue, queues } = subject;
  const other = queues.find((one) => one !== queue && one.open > 0);
  const actions = (
    <>
      {skipped > 0 && queue.open > 0 && <Button onClick={onShowSkipped}>Show skipped cases</Button>}
      {queue.toReview > 0 && can('review') && (
        <ButtonLink href={path(`/classify/disputes${formatScopeQuery(scope)}`)}>
          Adjudicate
        </ButtonLink>
      )}
      {queue.cases === 0 && can('curate') && (
        <ButtonLink href={path(`/classify/settings${formatScopeQuery(scope)}`)}>
          Add cases
        </ButtonLink>
      )}
      {other && (
        <ButtonLink href={path(`/classify${formatScopeQuery(other)}`)}>
          Go on with {queueName(other)}
        </ButtonLink>
      )}
      {scope.inquiry !== null ? (
        <ButtonLink tone="primary" href={path(`/inquiries/${scope.inquiry}`)}>
          See the inquiry
        </ButtonLink>
      ) : (
        queue.labelled > 0 && (
          <ButtonLink
            tone="primary"
            icon={Sparkles}
            href={path(`/inquiries/new${formatScopeQuery(scope)}`)}
          >
            Learn rules from the labels
          </ButtonLink>
        )
      )}
    </>
  );
  return (
    <Empty icon={CircleCheck} title="Nothing left for you" action={actions}>
      {whyEmpty(subject, skipped)}
    </Empty>
  );
}
