import { Sparkles } from 'lucide-react';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { number, percent } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import type { Decline } from '@/server/workspace/decisions/monitoring/warnings';
import { formatDay } from './timeline';

function describeDecline({ rule, kind, since, cases, right, atRelease }: Decline): string {
  const who =
    rule === null
      ? 'The rules as a whole were'
      : rule === 0
        ? 'Where no rule fired, the outcome was'
        : `Rule ${rule} was`;
  const evidence = kind === 'report' ? 'reported outcomes' : 'spot checks';
  const before =
    atRelease.cases > 0
      ? `At release it was ${percent(atRelease.right / atRelease.cases)} of ${number(atRelease.cases)} labelled cases.`
      : 'It had no labelled cases at release.';
  return `${who} right in ${number(right)} of ${number(cases)} ${evidence} (${percent(right / cases)}) since ${formatDay(since)}. ${before}`;
}

interface DeclineNoticeProps {
  title: string;
  declines: readonly Decline[];
  /** The concept to learn again, if the rules are still in force. */
  concept?: string;
}

export function DeclineNotice({ title, declines, concept }: DeclineNoticeProps) {
  const { path, can } = useWorkspace();
  if (declines.length === 0) return null;
  const action = concept && can('contribute') && (
    <ButtonLink
      size="small"
      tone="primary"
      icon={Sparkles}
      href={path(`/inquiries/new?concept=${encodeURIComponent(concept)}`)}
    >
      Learn again
    </ButtonLink>
  );
  return (
    <Notice tone="warn" title={title} action={action}>
      {declines.map((one) => (
        <p key={`${one.rule} ${one.kind}`}>{describeDecline(one)}</p>
      ))}
      <p className="mt-1 text-xs">
        Rules that have not got worse have at most a 1% chance of ever getting this warning.
      </p>
    </Notice>
  );
}
