'use client';
import { useQuery } from '@tanstack/react-query';
import { Plus, Send, Webhook as WebhookIcon } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Empty } from '@/components/ui/empty';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import type { Outputs } from '@/server/api/root';
import { Deliveries, WATCHED } from './deliveries';
import { NewWebhook } from './new-webhook';

type Webhook = Outputs['webhooks']['list'][number];

export function WebhooksPage() {
  const { scope, path, can } = useWorkspace();
  const [adding, setAdding] = useState(false);
  const query = useQuery(
    useTRPC().webhooks.list.queryOptions(scope, { ...WATCHED, enabled: can('manage') }),
  );
  return (
    <Page
      title="Webhooks"
      lead="Precedent calls another system when a proposal is opened, a release is made, and more. The messages are signed, and hold no case’s values or answers."
      back={{ href: path('/settings'), label: 'Settings' }}
      actions={
        can('manage') && (
          <Button tone="primary" icon={Plus} onClick={() => setAdding(true)}>
            Add a webhook
          </Button>
        )
      }
    >
      {can('manage') ? (
        <Loaded query={query}>
          {(webhooks) =>
            webhooks.length === 0 ? (
              <Empty icon={WebhookIcon} title="No webhooks yet">
                Add one to tell a service that it should fetch new rules, for example.
              </Empty>
            ) : (
              webhooks.map((webhook) => <WebhookSection key={webhook.id} webhook={webhook} />)
            )
          }
        </Loaded>
      ) : (
        <Notice tone="neutral">Only an owner can see and change the present webhooks.</Notice>
      )}
      {adding && <NewWebhook onClose={() => setAdding(false)} />}
    </Page>
  );
}

function WebhookSection({
  webhook: { id: webhook, url, events, undelivered },
}: {
  webhook: Webhook;
}) {
  const trpc = useTRPC();
  const [removing, setRemoving] = useState(false);
  const test = useCommand(trpc.webhooks.test.mutationOptions());
  const resend = useCommand(trpc.webhooks.resend.mutationOptions());
  const remove = useCommand(trpc.webhooks.remove.mutationOptions(), { inlineError: true });
  const retry = (
    <Button size="small" busy={resend.isPending} onClick={() => resend.mutate({ webhook })}>
      Try again now
    </Button>
  );
  return (
    <Section
      title={<span className="wrap-anywhere">{url}</span>}
      lead={`It is told of ${events.length > 0 ? events.join(', ') : 'all events'}.`}
      actions={
        <>
          <Button icon={Send} busy={test.isPending} onClick={() => test.mutate({ webhook })}>
            Send a test
          </Button>
          <Button tone="ghost" onClick={() => setRemoving(true)}>
            Remove
          </Button>
        </>
      }
    >
      {undelivered > 0 && (
        <Notice tone="warn" action={retry}>
          {count(undelivered, 'message has', 'messages have')} not arrived.
        </Notice>
      )}
      <Deliveries webhook={webhook} />
      {removing && (
        <Confirm
          title="Remove this webhook?"
          action="Remove"
          request={remove}
          onConfirm={() => remove.mutate({ webhook })}
          onClose={() => setRemoving(false)}
        >
          Its secret and its log of deliveries are deleted, and waiting messages are not sent.
        </Confirm>
      )}
    </Section>
  );
}
