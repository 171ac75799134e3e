import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Form, Textarea } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';
import { Prose } from './prose';
import { ColleaguesText, useSharedText } from './shared-text';
import type { ShownGuidelines } from './use-guidelines';

/** The part of the guidelines that is about no one class. */
export function GeneralText(props: { concept: string; guidelines: ShownGuidelines }) {
  const { text, version, latest } = props.guidelines;
  const mayEdit = useWorkspace().can('curate') && version === latest;
  return (
    <Section title="Guidelines" lead="Shown beside every case.">
      {mayEdit ? (
        <GuidelinesEditor concept={props.concept} saved={text} />
      ) : text ? (
        <Prose text={text} />
      ) : (
        <p className="text-muted">There is no general text.</p>
      )}
    </Section>
  );
}

export function GuidelinesEditor({ concept, saved }: { concept: string; saved: string }) {
  const draft = useSharedText(saved);
  const save = useCommand(useTRPC().concepts.setGuidelines.mutationOptions(), {
    onSuccess() {
      draft.reset();
      toast('The guidelines are saved.');
    },
  });
  return (
    <Form
      onSubmit={() => save.mutate({ concept, guidelines: draft.text, replaces: draft.replaces })}
    >
      <Textarea
        label="Guidelines"
        hideLabel
        rows={6}
        maxLength={LIMITS.noteLength}
        value={draft.text}
        onChange={({ target }) => draft.write(target.value)}
      />
      <ColleaguesText draft={draft} />
      <Button type="submit" busy={save.isPending} disabled={!draft.isChanged || draft.isOvertaken}>
        Save the guidelines
      </Button>
    </Form>
  );
}
