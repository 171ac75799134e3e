import Link from 'next/link';
import { OutcomeBadge } from '@/components/review/releases/outcome';
import { useWorkspace } from '@/components/shell/workspace';
import { Notice } from '@/components/ui/notice';
import type { Decided } from '@/server/workspace/decisions/deciding/decisions';
import { ReasonText } from './reason-text';

export function Reasoned({
  decided: { outcome, conclusion, reasons, cautions = [], release, rule },
}: {
  decided: Decided;
}) {
  const { path } = useWorkspace();
  return (
    <div className="space-y-2">
      <p className="flex items-center gap-2 text-base font-medium">
        <OutcomeBadge outcome={outcome} /> <span className="min-w-0">{conclusion}</span>
      </p>
      {cautions.length > 0 && (
        <Notice tone="warn" title="Is this the case that you meant?">
          {cautions.map((caution) => (
            <p key={caution}>{caution}</p>
          ))}
        </Notice>
      )}
      <ul aria-label="Reasons" className="space-y-1 border-l-2 pl-3">
        {reasons.map((reason, at) => (
          <li key={at}>
            <ReasonText reason={reason} />
          </li>
        ))}
      </ul>
      <p className="text-xs text-muted">
        {rule === null ? (
          'No promoted rule fired'
        ) : (
          <>
            By{' '}
            <Link className="link" href={path(`/rules/${rule}`)}>
              rule {rule}
            </Link>
          </>
        )}
        {release > 0 && (
          <>
            , under{' '}
            <Link className="link" href={path(`/rules/releases/${release}`)}>
              release {release}
            </Link>
          </>
        )}
        .
      </p>
    </div>
  );
}
