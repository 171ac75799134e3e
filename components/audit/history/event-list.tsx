import clsx from 'clsx';
import { EyeOff } from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { Person } from '@/components/shell/person';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Row, Rows } from '@/components/ui/card';
import { number } from '@/components/ui/format';
import { Time } from '@/components/ui/time';
import type { NarratedEvent } from '@/server/workspace/audit/history/narrate';
import { EventDialog } from './event-dialog';

interface EventListProps {
  events: readonly NarratedEvent[];
  label: string;
  /** Events after this position are marked as new. */
  newAfter?: number | null;
}

export function EventList({ events, label, newAfter }: EventListProps) {
  const { path } = useWorkspace();
  const [opened, setOpened] = useState<number>();
  return (
    <>
      <Rows aria-label={label}>
        {events.map(({ position, actor, time, text, link, concealed }) => (
          <Row key={position} className="flex items-baseline gap-3 py-2.5">
            <button
              type="button"
              disabled={concealed}
              aria-label={`Event ${position} in full`}
              onClick={() => setOpened(position)}
              className={clsx(
                'min-h-6 min-w-9 shrink-0 text-left text-xs tabular-nums',
                concealed ? 'text-muted' : 'link',
              )}
            >
              {number(position)}
            </button>
            <div className="flex min-w-0 flex-1 flex-wrap items-baseline justify-between gap-x-4">
              <p className="min-w-0 flex-1 basis-80">
                <Person id={actor} />{' '}
                {link ? (
                  <Link href={path(link)} className="hover:text-accent hover:underline">
                    {text}
                  </Link>
                ) : (
                  text
                )}{' '}
                {concealed && (
                  <EyeOff
                    role="img"
                    aria-label="Details are hidden from you"
                    className="inline size-3.5 text-muted"
                  />
                )}
                {newAfter != null && position > newAfter && <Badge tone="accent">New</Badge>}
              </p>
              <span className="text-xs text-muted">
                <Time value={time} />
              </span>
            </div>
          </Row>
        ))}
      </Rows>
      {opened !== undefined && (
        <EventDialog position={opened} onClose={() => setOpened(undefined)} />
      )}
    </>
  );
}
