import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { Form, Textarea } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { useAsk } from './use-ask';

export function PrologQuery({ initial, example }: { initial: string; example?: string }) {
  const [goal, setGoal] = useState(initial);
  const ask = useAsk({ inlineError: true });
  return (
    <Form onSubmit={() => ask.mutate({ goal })}>
      <Textarea
        code
        required
        rows={2}
        label="Query"
        hint="Join conditions with commas. Names that start with a capital are asked for."
        placeholder={example}
        value={goal}
        aria-invalid={ask.isError}
        onChange={({ target }) => setGoal(target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
          event.preventDefault();
          if (!ask.isPending) event.currentTarget.form?.requestSubmit();
        }}
      />
      <ErrorNote error={ask.error} />
      <div className="flex justify-end">
        <Button type="submit" tone="primary" className="px-5" busy={ask.isPending}>
          Ask
        </Button>
      </div>
    </Form>
  );
}
