import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';

export const splitTypedList = (text: string): string[] =>
  text
    .split(/[,;]/)
    .map((one) => one.trim())
    .filter(Boolean);

export function NewConcept({ onClose }: { onClose: () => void }) {
  const { path } = useWorkspace();
  const router = useRouter();
  const [form, setForm] = useState({ name: '', things: '1', classes: '' });
  const declare = useCommand(useTRPC().concepts.declare.mutationOptions(), {
    inlineError: true,
    onSuccess(_, { concept }) {
      onClose();
      router.push(path(`/classify/settings?concept=${encodeURIComponent(concept)}`));
    },
  });
  function submit() {
    const classes = splitTypedList(form.classes);
    const arity = Number(form.things) + Number(classes.length > 0);
    const concept = `${form.name.trim().replace(/\s+/g, '_')}/${arity}`;
    declare.mutate({ concept, classes: classes.length > 0 ? classes : undefined });
  }
  const bound = (field: keyof typeof form) => ({
    value: form[field],
    onChange: (event: { target: { value: string } }) =>
      setForm({ ...form, [field]: event.target.value }),
  });
  return (
    <Dialog
      title="New concept"
      lead="For cases whose data is in the workspace already."
      onClose={onClose}
    >
      <Form onSubmit={submit}>
        <Input label="Name" required placeholder="no payment due" {...bound('name')} />
        <Input
          label="Things in one case"
          type="number"
          min={1}
          max={20}
          required
          hint="1 for a property of one thing, 2 for a relation between two."
          {...bound('things')}
        />
        <Input
          label="Classes"
          placeholder="low, medium, high"
          hint="Leave it empty for yes or no."
          {...bound('classes')}
        />
        <ErrorNote error={declare.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={declare.isPending}>
            Create
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
