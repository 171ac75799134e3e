import { HelperList } from '@/components/review/releases/helper-diff';
import { RuleDiff } from '@/components/review/releases/rule-diff';
import { useWorkspace } from '@/components/shell/workspace';
import { Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { Time } from '@/components/ui/time';
import type { SectionProps } from './parts';

export function ChangesSection({
  dossier: { release, changes, summary, rules, concept },
}: SectionProps) {
  const rows = changes.rows.filter(({ status }) => status !== 'kept');
  const helpers = changes.helpers.filter(({ status }) => status !== 'kept');
  const kept = rules.length - rows.filter(({ status }) => status !== 'retired').length;
  if (release.replaces === 0) {
    return (
      <Section title="What changed">
        <p>This is the first release for this question, so every rule in it is new.</p>
      </Section>
    );
  }
  return (
    <Section
      title="What changed"
      lead={`Compared with release ${release.replaces}, the last one for this question.`}
    >
      <p>
        {summary.what} {summary.cases}
      </p>
      {summary.why && (
        <p className="whitespace-pre-wrap">Why, in the proposer’s words: “{summary.why}”</p>
      )}
      <RuleDiff rows={rows} ordered={concept.ordered} />
      {kept > 0 && <p>{count(kept, 'rule is', 'rules are')} unchanged.</p>}
      <HelperList helpers={helpers} />
    </Section>
  );
}

export function ReviewSection({ dossier: { review } }: SectionProps) {
  const { nameOf } = useWorkspace();
  const { proposal, title, requiredApprovals, allowsSelfApproval, approvals, steps } = review;
  const counted = new Set(approvals.map(({ event }) => event));
  return (
    <Section
      title="Review and approvals"
      lead={`Proposal ${proposal}, “${title}”. The workspace required ${count(requiredApprovals, 'approval')}, and ${allowsSelfApproval ? 'allowed' : 'did not allow'} people to approve their own work.`}
    >
      <ol className="divide-y border-y">
        {steps.map(({ event, by, time, did, text, replies }) => (
          <li
            key={event}
            className="grid break-inside-avoid gap-x-4 py-1.5 sm:grid-cols-[11rem_minmax(0,1fr)]"
          >
            <span className="text-muted">
              <Time value={time} />
            </span>
            <div>
              <span className="font-medium">{nameOf(by)}</span> {did} (event {number(event)}).{' '}
              {counted.has(event) && (
                <strong className="font-semibold">This approval counted.</strong>
              )}
              {text && <p className="whitespace-pre-wrap text-muted">“{text}”</p>}
              {replies.map((reply, at) => (
                <p key={at} className="whitespace-pre-wrap text-muted">
                  {nameOf(reply.by)} replied: “{reply.text}”
                </p>
              ))}
            </div>
          </li>
        ))}
      </ol>
    </Section>
  );
}
