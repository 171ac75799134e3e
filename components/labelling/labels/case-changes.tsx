import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Notice } from '@/components/ui/notice';
import type { QueueScope } from './desk';

interface CaseChangesProps {
  scope: QueueScope;
  instance: string;
  version: number;
}

/** Says how a flagged case differs from the one that people classified. */
export function CaseChanges({ scope, ...named }: CaseChangesProps) {
  const input = { ...useWorkspace().scope, ...scope, ...named };
  const { data } = useQuery(
    useTRPC().labels.changes.queryOptions(input, { meta: { live: false } }),
  );
  return (
    <Notice tone="warn" title="Its row changed after it was classified.">
      {data && data.cells.length + data.joined.length > 0 && (
        <ul aria-label="What changed" className="my-1">
          {data.cells.map(({ column, before, after }) => (
            <li key={column}>
              {column} was {before || 'missing'}, and is now <strong>{after || 'missing'}</strong>.
            </li>
          ))}
          {data.joined.map(({ table, change, row }, at) => (
            <li key={at}>
              {change === 'added' ? 'Now in' : 'No longer in'} {table}: {row}.
            </li>
          ))}
        </ul>
      )}
      <p>Below are the values as they are now.</p>
    </Notice>
  );
}
