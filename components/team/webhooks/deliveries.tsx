import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Code } from '@/components/ui/code';
import { Actions, Dialog } from '@/components/ui/dialog';
import { count } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';

type Delivery = Outputs['webhooks']['deliveries']['items'][number];

/** Deliveries are not in the log, so the live stream does not say when they change. */
export const WATCHED = { refetchInterval: 2500 };

const STATES = {
  delivered: ['good', 'Delivered'],
  waiting: ['warn', 'Waiting'],
  failed: ['bad', 'Given up'],
} as const;

export function Deliveries({ webhook }: { webhook: string }) {
  const input = { ...useWorkspace().scope, webhook, limit: 10 };
  const query = useInfiniteQuery(
    useTRPC().webhooks.deliveries.infiniteQueryOptions(input, { ...BY_CURSOR, ...WATCHED }),
  );
  const deliveries = query.data?.pages.flatMap(({ items }) => items) ?? [];
  return (
    <Loaded query={query} rows={1}>
      {() =>
        deliveries.length === 0 ? (
          <p className="text-muted">Nothing has been sent to it lately.</p>
        ) : (
          <>
            <Rows aria-label="Deliveries">
              {deliveries.map((delivery) => (
                <DeliveryRow key={delivery.id} webhook={webhook} delivery={delivery} />
              ))}
            </Rows>
            <ShowMore query={query} />
          </>
        )
      }
    </Loaded>
  );
}

function DeliveryRow({ webhook, delivery }: { webhook: string; delivery: Delivery }) {
  const { id, event, state, attempts, status, error, createdAt, nextAttemptAt } = delivery;
  const [isOpen, setOpen] = useState(false);
  const [tone, label] = STATES[state];
  return (
    <Row className="flex flex-wrap items-center gap-x-3 gap-y-1">
      <div className="min-w-0 flex-1 basis-52">
        <p className="flex flex-wrap items-center gap-x-2">
          <span className="font-mono text-xs font-medium">{event}</span>
          <Badge tone={tone}>{label}</Badge>
        </p>
        <p className="text-xs text-muted">
          <Time value={createdAt} /> · {count(attempts, 'attempt')}.{' '}
          {error ?? (status && `The receiver answered ${status}.`)}
          {error && nextAttemptAt && (
            <>
              {' '}
              The next attempt is on <Time value={nextAttemptAt} />.
            </>
          )}
        </p>
      </div>
      <Button size="small" onClick={() => setOpen(true)}>
        Show the message
      </Button>
      {isOpen && <Message webhook={webhook} delivery={id} onClose={() => setOpen(false)} />}
    </Row>
  );
}

function Message({
  onClose,
  ...named
}: {
  webhook: string;
  delivery: string;
  onClose: () => void;
}) {
  const trpc = useTRPC();
  const query = useQuery(
    trpc.webhooks.delivery.queryOptions({ ...useWorkspace().scope, ...named }),
  );
  const resend = useCommand(trpc.webhooks.resend.mutationOptions(), { onSuccess: onClose });
  return (
    <Dialog wide title="The message" onClose={onClose}>
      <Loaded query={query}>
        {({ messageId, body }) => (
          <Code>{`webhook-id: ${messageId}\n\n${JSON.stringify(JSON.parse(body), null, 2)}`}</Code>
        )}
      </Loaded>
      <Actions>
        <Button busy={resend.isPending} onClick={() => resend.mutate(named)}>
          Send it again
        </Button>
      </Actions>
    </Dialog>
  );
}
