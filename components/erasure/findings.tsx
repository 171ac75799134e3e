/** What an erasure destroys and what it leaves, before it is made and afterwards. */
import Link from 'next/link';
import { useWorkspace } from '@/components/shell/workspace';
import { count, number } from '@/components/ui/format';
import type { Outputs } from '@/server/api/root';

type Effects = Outputs['erasures']['preview'];

const IDS_SHOWN = 20;
const EVENTS_SHOWN = 12;

export function listIds(ids: readonly string[]): string {
  const more = ids.length - IDS_SHOWN;
  return ids.slice(0, IDS_SHOWN).join(', ') + (more > 0 ? ` and ${number(more)} more` : '');
}

export function Findings({ erased, remaining, isDone }: Effects & { isDone?: boolean }) {
  return (
    <div className="grid gap-5 sm:grid-cols-2">
      <FindingList title={isDone ? 'What was erased' : 'What will be erased'} findings={erased} />
      <FindingList title={isDone ? 'What remains' : 'What will remain'} findings={remaining} />
    </div>
  );
}

function FindingList({ title, findings }: { title: string; findings: Effects['erased'] }) {
  return (
    <div className="min-w-0">
      <h3 className="font-semibold">{title}</h3>
      <ul aria-label={title} className="mt-1.5 list-disc space-y-1.5 pl-5 break-words">
        {findings.map(({ text, events }, at) => (
          <li key={at}>
            {text}
            {events.length > 0 && <EventLinks positions={events} />}
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Each opens History at that event, in a new tab, so that an erasure in preparation is not lost. */
function EventLinks({ positions }: { positions: readonly number[] }) {
  const { id } = useWorkspace();
  const more = positions.length - EVENTS_SHOWN;
  return (
    <span className="flex flex-wrap items-center gap-x-1 text-xs text-muted">
      In History:
      {positions.slice(0, EVENTS_SHOWN).map((position) => (
        <Link
          key={position}
          className="link inline-flex min-h-6 min-w-6 items-center justify-center"
          target="_blank"
          prefetch={false}
          aria-label={`Event ${position}`}
          href={`/w/${id}/history?at=${position}`}
        >
          {position}
        </Link>
      ))}
      {more > 0 && `and ${count(more, 'more event')}`}
    </span>
  );
}
