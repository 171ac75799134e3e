import { Check, CloudOff, LoaderCircle } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { useOutbox } from './use-outbox';

export function SaveState() {
  const { unsent, stalled } = useOutbox();
  const refused = unsent.filter(({ refusal }) => refusal !== undefined).length;
  const [Icon, text, look] = stalled
    ? [CloudOff, `${count(unsent.length, 'answer')} kept on this device`, 'text-warn']
    : refused > 0
      ? [CloudOff, `${count(refused, 'answer')} not saved`, 'text-bad']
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

/** For every page of a workspace: sends what is unsent, and shows what the server refused. */
export function RefusedAnswers() {
  const { outbox, unsent } = useOutbox();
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
      <Notice
        tone="bad"
        title={`${count(refused.length, 'answer')} could not be saved`}
        action={actions}
      >
        {refused[0].refusal}
      </Notice>
    </div>
  );
}
