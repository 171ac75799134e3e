import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Form, Textarea } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';

interface ClauseFormProps {
  concept: string;
  initial?: string;
  onRead: (rules: string[]) => void;
  onCancel?: () => void;
}

/** For those who write Prolog. The text stays in the box until it has been read without error. */
export function ClauseForm({ concept, initial = '', onRead, onCancel }: ClauseFormProps) {
  const client = useTRPCClient();
  const { scope } = useWorkspace();
  const [text, setText] = useState(initial);
  const read = useMutation({
    mutationFn: () => client.drafts.read.query({ ...scope, concept, text }),
    onSuccess: (rules) => onRead(rules),
  });
  return (
    <Form className="space-y-2" onSubmit={() => read.mutate()}>
      <Textarea
        code
        required
        rows={5}
        label="The rule in Prolog"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <ErrorNote error={read.error} />
      <div className="flex gap-2">
        <Button type="submit" busy={read.isPending}>
          Use this
        </Button>
        {onCancel && (
          <Button tone="ghost" onClick={onCancel}>
            Cancel
          </Button>
        )}
      </div>
    </Form>
  );
}
