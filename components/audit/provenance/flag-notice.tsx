import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { MentionField } from '@/components/notices/mention-field';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { Time } from '@/components/ui/time';

/** The note lives only as long as the flag is open, so it never carries over to the next one. */
function KeepForm({ rule, digest }: { rule: number; digest: string }) {
  const [note, setNote] = useState('');
  const confirm = useCommand(useTRPC().provenance.confirm.mutationOptions(), {
    onSuccess: () => setNote(''),
  });
  return (
    <Form
      className="mt-2 flex flex-wrap gap-2"
      onSubmit={() => confirm.mutate({ rule, digest, note })}
    >
      <MentionField
        label="Why it still stands"
        hideLabel
        placeholder="Why it still stands"
        className="flex-1 basis-56"
        value={note}
        isOneLine
        onChange={setNote}
      />
      <Button type="submit" busy={confirm.isPending}>
        Keep the rule
      </Button>
    </Form>
  );
}

export function FlagNotice({ rule }: { rule: number }) {
  const { scope, can, nameOf } = useWorkspace();
  const flags = useQuery(useTRPC().provenance.flags.queryOptions(scope)).data;
  const flag = flags?.find((one) => one.rule === rule);
  if (!flag) return null;
  const { reasons, accepted } = flag;
  return (
    <Notice tone="warn" title="This rule needs another look">
      <ul aria-label="What has changed" className="my-1 list-disc pl-4">
        {reasons.map((reason, at) => (
          <li key={at}>{reason}</li>
        ))}
        {flag.count > reasons.length && (
          <li>And {count(flag.count - reasons.length, 'more change')}.</li>
        )}
      </ul>
      {accepted && (
        <p className="text-xs">
          {nameOf(accepted.by)} kept the rule on <Time value={accepted.time} />. What was accepted
          then is not listed again.
        </p>
      )}
      {can('review') && <KeepForm rule={rule} digest={flag.digest} />}
    </Notice>
  );
}
