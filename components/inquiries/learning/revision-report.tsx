'use client';
import { inItsPlace } from '@/components/review/releases/otherwise';
import { LockedBadge } from '@/components/review/releases/rule-lock';
import { Badge, type Tone } from '@/components/ui/badge';
import { Row, Rows, Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { RuleLine } from '@/components/ui/sentence';
import { RULE_FATES, type RuleFate } from '@/server/learn/revision/policy';
import type { LearnedResult } from './types';

const LOOKS: Record<RuleFate, { label: string; tone: Tone }> = {
  kept: { label: 'Kept', tone: 'neutral' },
  changed: { label: 'Changed', tone: 'warn' },
  dropped: { label: 'Dropped', tone: 'bad' },
  added: { label: 'Added', tone: 'good' },
};

interface RevisionReportProps {
  revision: NonNullable<LearnedResult['revision']>;
  /** Whether the first rule that fits decides. */
  ordered: boolean;
}

/** What learning did to each of the rules that it started from. */
export function RevisionReport({ revision, ordered }: RevisionReportProps) {
  const { rules, draft, wrongBefore, wrongAfter } = revision;
  const start = draft === null ? 'your rules' : `the draft of proposal ${draft}`;
  const isUnchanged = rules.every(({ fate, moved }) => fate === 'kept' && !moved);
  const tally = RULE_FATES.map(
    (one) => `${rules.filter(({ fate }) => fate === one).length} ${one}`,
  );
  const outcome = !isUnchanged
    ? `Labelled cases that come out wrong: ${number(wrongBefore)} before, and ${number(wrongAfter)} after.`
    : wrongBefore === 0
      ? 'The rules agree with every labelled case, so they are left alone.'
      : `The rules disagree with ${count(wrongBefore, 'labelled case')}, but no change is worth making.`;
  return (
    <Section title={`What learning did to ${start}`} lead={`${tally.join(', ')}. ${outcome}`}>
      <Rows>
        {rules.map(({ fate, id, locked, moved, rule, edits }, at) => (
          <Row key={at} className="space-y-1">
            <p className="flex flex-wrap items-center gap-2 text-xs text-muted">
              <Badge tone={LOOKS[fate].tone}>{LOOKS[fate].label}</Badge>
              {moved && <Badge tone="warn">Tried at another place</Badge>}
              {locked && <LockedBadge />}
              {id !== null && `${fate === 'changed' ? 'Was rule' : 'Rule'} ${id}`}
            </p>
            <p>
              <RuleLine rule={inItsPlace(rule, ordered)} />
            </p>
            {edits.map((edit) => (
              <p key={edit} className="border-l-2 border-warn pl-3">
                {edit}
              </p>
            ))}
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
