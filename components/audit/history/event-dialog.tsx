import { useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Code } from '@/components/ui/code';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Disclosure } from '@/components/ui/disclosure';
import { number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';

export function EventDialog({ position, onClose }: { position: number; onClose: () => void }) {
  const { id, scope, path } = useWorkspace();
  const query = useQuery(useTRPC().history.event.queryOptions({ ...scope, position }));
  return (
    <Dialog wide title={`Event ${number(position)}`} onClose={onClose}>
      <Loaded query={query}>
        {(event) => (
          <>
            <p className="text-base">
              <Person id={event.actor} /> {event.text}
            </p>
            <dl className="grid grid-cols-[auto_minmax(0,1fr)] items-baseline gap-x-4 gap-y-1 [&_dt]:text-muted">
              <dt>When</dt>
              <dd>
                <Time value={event.time} />
              </dd>
              <dt>Type</dt>
              <dd>
                {event.type}, version {event.version}
              </dd>
              <dt>Cause</dt>
              <dd>
                {event.cause.command}
                {event.cause.event !== undefined &&
                  `, set off by event ${number(event.cause.event)}`}
              </dd>
              <dt>Hash</dt>
              <dd className="font-mono text-xs wrap-anywhere">{event.hash}</dd>
              <dt>Follows</dt>
              <dd className="font-mono text-xs wrap-anywhere">{event.previous}</dd>
            </dl>
            <Disclosure summary="What it records">
              <Code>{JSON.stringify(event.data, null, 2)}</Code>
            </Disclosure>
            <Actions>
              {event.link && <ButtonLink href={path(event.link)}>Open its page</ButtonLink>}
              <ButtonLink icon={History} href={`/w/${id}?at=${position}`} onClick={onClose}>
                View the workspace as of this event
              </ButtonLink>
            </Actions>
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
