import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form, Input } from '@/components/ui/field';
import { number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';

export function FlagNotice({ rule }: { rule: number }) {
  const trpc = useTRPC();
  const { scope, can } = useWorkspace();
  const [note, setNote] = useState('');
  const flag = useQuery(trpc.provenance.flags.queryOptions(scope)).data?.find(
    (one) => one.rule === rule,
  );
  const confirm = useCommand(trpc.provenance.confirm.mutationOptions());
  if (!flag) return null;
  return (
    <Notice tone="warn" title="This rule needs another look">
      <ul className="my-1 list-disc pl-4">
        {flag.reasons.map((reason) => (
          <li key={reason}>{reason}</li>
        ))}
        {flag.count > flag.reasons.length && (
          <li>And {number(flag.count - flag.reasons.length)} more.</li>
        )}
      </ul>
      {can('review') && (
        <Form
          className="mt-2 flex flex-wrap gap-2"
          onSubmit={() => confirm.mutate({ rule, digest: flag.digest, note })}
        >
          <Input
            label="Why it still stands"
            hideLabel
            placeholder="Why it still stands"
            className="flex-1 basis-56"
            value={note}
            onChange={(event) => setNote(event.target.value)}
          />
          <Button type="submit" busy={confirm.isPending}>
            Keep the rule
          </Button>
        </Form>
      )}
    </Notice>
  );
}
