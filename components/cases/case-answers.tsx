import { useState } from 'react';
import { listAnswerChoices, type ShownConcept } from '@/components/labelling/labels/answers';
import { type Reviewed, SideBySide, Standing } from '@/components/labelling/labels/reviewed-case';
import { MentionField } from '@/components/notices/mention-field';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Form, Select } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';

interface CaseAnswersProps {
  concept: ShownConcept;
  item: Reviewed;
}

export function CaseAnswers({ concept, item }: CaseAnswersProps) {
  const { can } = useWorkspace();
  const subject = { choices: listAnswerChoices(concept, null) };
  // An annotator meets a hidden case in the queue, where gold cases and assignments do their work.
  const mayAnswer = can('curate') || (can('contribute') && !item.hidden);
  return (
    <Section
      title="Answers and notes"
      actions={!item.hidden && <Standing subject={subject} item={item} />}
    >
      <Card className="space-y-4">
        <SideBySide subject={subject} item={item} hideNames={concept.workflow.hideNames} />
        {mayAnswer && <AnswerForm key={item.id} concept={concept} item={item} />}
      </Card>
    </Section>
  );
}

function AnswerForm({ concept, item }: CaseAnswersProps) {
  const { me } = useWorkspace();
  const own = item.answers.find(({ member }) => member === me.id);
  const [answer, setAnswer] = useState(own?.answer ?? '');
  const [note, setNote] = useState(own?.note ?? '');
  const save = useCommand(useTRPC().labels.answer.mutationOptions(), { inlineError: true });
  const named = { concept: concept.id, instance: item.id, seen: item.factsVersion };
  return (
    <Form
      className="space-y-3 border-t pt-4"
      onSubmit={() => save.mutate({ ...named, answer, note })}
    >
      <Select
        required
        label="Your answer"
        value={answer}
        onChange={({ target }) => setAnswer(target.value)}
      >
        <option value="">Choose one</option>
        {listAnswerChoices(concept, null).map(({ value, name }) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
        <option value="?">Unsure</option>
      </Select>
      <MentionField
        label="Your note"
        maxLength={LIMITS.noteLength}
        value={note}
        isOneLine
        isOnCase
        onChange={setNote}
      />
      <ErrorNote error={save.error} />
      <Button
        type="submit"
        busy={save.isPending}
        disabled={answer === own?.answer && note.trim() === (own.note ?? '')}
      >
        Save your answer
      </Button>
    </Form>
  );
}
