import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Copyable } from '@/components/ui/code';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice, Form, Input } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import {
  WEBHOOK_TOPIC_NAMES,
  WEBHOOK_TOPICS,
  type WebhookTopic,
} from '@/server/workspace/notices/webhook-topics';

export function NewWebhook({ onClose }: { onClose: () => void }) {
  const [url, setUrl] = useState('');
  const [events, setEvents] = useState<WebhookTopic[]>();
  const add = useCommand(useTRPC().webhooks.add.mutationOptions(), { inlineError: true });
  if (add.data) {
    return (
      <Dialog title="Keep this secret" lead="It is shown only now." onClose={onClose}>
        <Copyable label="Signing secret" text={add.data.secret} />
        <p className="text-muted">
          The receiver gives it to a Standard Webhooks library, to check that a message is from
          Precedent.
        </p>
        <Actions>
          <Button onClick={onClose}>Done</Button>
        </Actions>
      </Dialog>
    );
  }
  return (
    <Dialog title="Add a webhook" onClose={onClose}>
      <Form onSubmit={() => add.mutate({ url, events })}>
        <Input
          label="Address to call"
          type="url"
          code
          required
          placeholder="https://"
          maxLength={LIMITS.webhookUrlLength}
          value={url}
          onChange={(event) => setUrl(event.target.value)}
        />
        <Choice
          label="Tell it of all events"
          checked={events === undefined}
          onChange={({ target }) => setEvents(target.checked ? undefined : ['release.made'])}
        />
        {events && (
          <fieldset className="space-y-2">
            <legend className="mb-1 font-medium">Call it when</legend>
            {WEBHOOK_TOPIC_NAMES.map((topic) => (
              <Choice
                key={topic}
                label={WEBHOOK_TOPICS[topic]}
                checked={events.includes(topic)}
                onChange={({ target }) =>
                  setEvents(
                    target.checked ? [...events, topic] : events.filter((one) => one !== topic),
                  )
                }
              />
            ))}
          </fieldset>
        )}
        <ErrorNote error={add.error} />
        <Actions>
          <Button type="submit" tone="primary" disabled={events?.length === 0} busy={add.isPending}>
            Add webhook
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
