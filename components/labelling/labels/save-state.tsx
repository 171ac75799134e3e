import { Check, CloudOff, LoaderCircle } from 'lucide-react';
import { Button, buttonClass } from '@/components/ui/button';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { countCases, type Unsent } from './outbox';
import { useOutbox } from './use-outbox';

/** As in "2 answers". An undo, or reasons for an answer that is saved already, is only a change. */
function phraseUnsent(entries: readonly Unsent[]): string {
  const { all, answered } = countCases(entries);
  return answered > 0 ? count(answered, 'answer') : count(all, 'change');
}

export function SaveState() {
  const { unsent, stalled } = useOutbox();
  const refused = unsent.filter(({ refusal }) => refusal !== undefined);
  const [Icon, text, look] = stalled
    ? [CloudOff, `${phraseUnsent(unsent)} kept on this device`, 'text-warn']
    : refused.length > 0
      ? [CloudOff, `${phraseUnsent(refused)} not saved`, 'text-bad']
      : unsent.length > 0
        ? [LoaderCircle, 'Saving…', 'text-muted [&>svg]:animate-spin']
        : [Check, 'All answers saved', 'text-muted'];
  return (
    <span role="status" className={`inline-flex items-center gap-1.5 text-xs ${look}`}>
      <Icon aria-hidden className="size-3.5" />
      {text}
    </span>
  );
}

/** Asks for a sign-in, and comes back to the same page afterwards. */
export function SignInAgain({ children }: { children: string }) {
  const here = encodeURIComponent(location.pathname + location.search);
  const action = (
    <a className={buttonClass({ size: 'small' })} href={`/sign-in?next=${here}`}>
      Sign in again
    </a>
  );
  return (
    <Notice tone="bad" title="Your sign-in has expired" action={action}>
      {children}
    </Notice>
  );
}

/** For every page of a workspace: sends what is unsent, and says what keeps the server from taking it. */
export function RefusedAnswers() {
  const { outbox, unsent, stalled } = useOutbox();
  if (stalled === 'signed-out') {
    return (
      <div className="sticky top-0 z-10 px-4 pt-4">
        <SignInAgain>
          {`This device keeps your ${phraseUnsent(unsent)} until you have signed in. Nothing is lost.`}
        </SignInAgain>
      </div>
    );
  }
  const refused = unsent.filter(({ refusal }) => refusal !== undefined);
  if (!refused[0]) return null;
  const actions = (
    <div className="flex gap-2">
      <Button size="small" onClick={() => refused.forEach((one) => outbox.tryAgain(one))}>
        Try again
      </Button>
      <Button size="small" onClick={() => refused.forEach((one) => outbox.discard(one))}>
        Discard
      </Button>
    </div>
  );
  return (
    <div className="px-4 pt-4">
      <Notice tone="bad" title={`${phraseUnsent(refused)} could not be saved`} action={actions}>
        {refused[0].refusal}
      </Notice>
    </div>
  );
}
