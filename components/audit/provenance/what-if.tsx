import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { RuleDiff } from '@/components/review/releases/rule-diff';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Section } from '@/components/ui/card';
import { Select } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';

const JUDGEMENTS = ['Classified', 'Adjudicated', 'SolutionJudged'];
const LABELS = {
  added: 'Would have been learned',
  retired: 'Would not have been learned',
  kept: 'Learned all the same',
  moved: 'Learned, in another place',
};

export function WhatIf({ rule, trace }: { rule: number; trace: Outputs['provenance']['trace'] }) {
  const { nameOf } = useWorkspace();
  const [chosen, setChosen] = useState('');
  const members = new Set(
    trace.nodes.flatMap(({ kind, by }) =>
      by && (kind === 'answers' || kind === 'verdicts') ? [by] : [],
    ),
  );
  const answers = trace.timeline.filter(
    ({ type, concealed }) => JUDGEMENTS.includes(type) && !concealed,
  );
  if (members.size === 0) return null;
  return (
    <Section
      title="What if?"
      lead="Runs the learner again on the log as it was, less one answer or one member. Nothing is changed."
    >
      <Select
        label="What would we have learned without"
        value={chosen}
        onChange={(event) => setChosen(event.target.value)}
      >
        <option value="">Choose a member or an answer</option>
        <optgroup label="A member">
          {[...members].map((member) => (
            <option key={member} value={member}>
              Every answer by {nameOf(member)}
            </option>
          ))}
        </optgroup>
        <optgroup label="One answer">
          {answers.map(({ position, actor, text }) => (
            <option key={position} value={position}>
              {`${position}: ${nameOf(actor)} ${text}`.slice(0, 160)}
            </option>
          ))}
        </optgroup>
      </Select>
      {chosen && (
        <Relearned
          rule={rule}
          without={members.has(chosen) ? { member: chosen } : { event: Number(chosen) }}
        />
      )}
    </Section>
  );
}

function Relearned({
  rule,
  without,
}: {
  rule: number;
  without: { member: string } | { event: number };
}) {
  const { scope } = useWorkspace();
  const query = useQuery(
    useTRPC().provenance.whatIf.queryOptions(
      { ...scope, rule, ...without },
      { meta: { live: false }, staleTime: Infinity },
    ),
  );
  return (
    <Loaded query={query}>
      {({ omitted, refusal, rows }) => {
        const less = `Without ${omitted === 1 ? 'that answer' : `those ${count(omitted, 'answer')}`}`;
        if (rows.every(({ status }) => status === 'kept'))
          return <Notice tone="good">{less}, the learner finds the same.</Notice>;
        const nothing = rows.every(({ status }) => status === 'retired');
        return (
          <>
            <Notice tone="warn">
              {less}, the learner finds {nothing ? 'no rule' : 'something else'}. {refusal}
            </Notice>
            <RuleDiff rows={rows} numbered={() => false} labels={LABELS} />
          </>
        );
      }}
    </Loaded>
  );
}
