import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';

interface SentenceFormProps {
  predicate: string;
  template: { variables: readonly string[]; text: string };
  /** A clause that shows which argument is which. */
  example?: string;
  /** Whether it was reworded here before, so that there is something to go back to. */
  edited: boolean;
  onClose: () => void;
}

export function SentenceForm({ predicate, template, example, edited, onClose }: SentenceFormProps) {
  const [variables, setVariables] = useState([...template.variables]);
  const [text, setText] = useState(template.text);
  /** The names as they stand in the sentence, which lag behind while a name is being typed. */
  const [inText, setInText] = useState(template.variables);
  const change = useCommand(useTRPC().knowledge.changeSentence.mutationOptions(), {
    inlineError: true,
    onSuccess: onClose,
  });

  function rename(index: number, name: string) {
    setVariables(variables.with(index, name));
    const words = text.split(/([\p{L}\p{N}\p{M}_]+)/u);
    if (!/^\p{Lu}[\p{L}\p{N}\p{M}_]*$/u.test(name) || words.includes(name)) return;
    setText(words.map((word) => (word === inText[index] ? name : word)).join(''));
    setInText(inText.with(index, name));
  }

  return (
    <Dialog
      title={`How ${predicate} reads`}
      lead="Every rule, proof and question uses this sentence."
      onClose={onClose}
    >
      <Form onSubmit={() => change.mutate({ predicate, template: { variables, text } })}>
        {example && (
          <p className="text-muted">
            For example: <code className="font-mono text-xs text-ink">{example}</code>
          </p>
        )}
        <div className="grid grid-cols-2 gap-3 sm:grid-cols-3">
          {variables.map((name, index) => (
            <Input
              key={index}
              label={`Name of argument ${index + 1}`}
              required
              maxLength={LIMITS.nameLength}
              value={name}
              onChange={({ target }) => rename(index, target.value)}
            />
          ))}
        </div>
        <Input
          label="Sentence"
          hint="Use each name once, in any order. A name is one word that starts with a capital."
          required
          maxLength={LIMITS.templateLength}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <ErrorNote error={change.error} />
        <Actions>
          {edited && (
            <Button
              tone="ghost"
              className="mr-auto"
              onClick={() => change.mutate({ predicate, template: null })}
            >
              Reset
            </Button>
          )}
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" tone="primary" busy={change.isPending}>
            Save sentence
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
