import { EyeOff } from 'lucide-react';
import Link from 'next/link';
import { useWorkspace } from '@/components/shell/workspace';
import { count } from '@/components/ui/format';

export function HiddenCases({ hidden, concept }: { hidden: number; concept?: string }) {
  const { path, can } = useWorkspace();
  if (hidden === 0) return null;
  return (
    <p className="text-xs text-muted">
      <EyeOff aria-hidden className="mr-1 inline size-3.5" />
      {count(hidden, 'case is', 'cases are')} hidden, so as not to sway your own answer.{' '}
      {concept && can('review') && (
        <Link
          className="link"
          href={path(`/classify/settings?concept=${encodeURIComponent(concept)}`)}
        >
          Leave the queue to see them
        </Link>
      )}
    </p>
  );
}
