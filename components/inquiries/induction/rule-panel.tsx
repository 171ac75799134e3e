'use client';
import { useState } from 'react';
import { ProposeForm } from '@/components/inquiries/inquiry/propose-form';
import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { RuleLine, RuleView } from '@/components/ui/sentence';
import { Segments } from '@/components/ui/tabs';
import { LIMITS } from '@/server/limits';
import type { InductionOverview, InductionPanelProps } from './overview';

type ProposableRule = InductionOverview['candidates'][number];

const SO_FAR = [
  'The rule so far',
  'It fits every answer, and leaves open whatever no answer has ruled out.',
] as const;

const HEADINGS: Partial<
  Record<InductionOverview['stage'], readonly [title: string, lead: string]>
> = {
  converged: ['The rule is found', 'It is the only rule of this shape that fits every answer.'],
  exhausted: [
    'No more questions',
    'There is no other case in the facts that could settle what is undecided. This rule fits every answer.',
  ],
  'gave-up': [
    'No more questions',
    'The search for another case reached its limit. This rule fits every answer.',
  ],
};

const kindOf = ({ rule }: ProposableRule) =>
  rule === 'best' ? 'Recommended' : rule === 'specific' ? 'Narrowest' : 'Widest';

/** Names the rule by its restrictions, if it has any and they fit in a title. */
function suggestTitle(concept: string, { variables }: InductionOverview): string | undefined {
  const limits = variables
    .filter(({ status }) => status !== 'free' && status !== 'undecided')
    .map(({ name, narrowest }) => `${name} is ${narrowest}`);
  const title = `${capitalised(conceptName(concept))}, where ${limits.join(' and ')}`;
  const fits = limits.length > 0 && title.length <= LIMITS.nameLength;
  return fits ? title : undefined;
}

function OtherRules({
  candidates,
  chosen,
  onChoose,
}: {
  candidates: readonly ProposableRule[];
  chosen: ProposableRule;
  onChoose: (clause: string) => void;
}) {
  if (candidates.length < 2) return null;
  return (
    <Disclosure summary="Choose another rule that fits">
      <div role="radiogroup" aria-label="Rules that fit" className="space-y-2">
        {candidates.map((candidate) => (
          <Choice
            key={candidate.full.clause}
            type="radio"
            name="rule"
            checked={candidate === chosen}
            onChange={() => onChoose(candidate.full.clause)}
            label={<RuleLine rule={candidate.full} />}
            hint={kindOf(candidate)}
          />
        ))}
      </div>
    </Disclosure>
  );
}

/** The rule as it stands, and the form that sends it to review. */
export function RulePanel({
  inquiry,
  overview,
  editable,
  details,
  onBack,
}: InductionPanelProps & { details: ShownInquiry; onBack: () => void }) {
  const trpc = useTRPC();
  const [picked, setPicked] = useState<string>();
  const [form, setForm] = useState<'full' | 'short'>('full');
  const resume = useCommand(trpc.induction.resume.mutationOptions(), { onSuccess: onBack });

  const { stage, candidates, skipped } = overview;
  const chosen = candidates.find(({ full }) => full.clause === picked) ?? candidates[0]!;
  const rule = (form === 'short' && chosen.short) || chosen.full;
  const [heading, lead] = HEADINGS[stage] ?? SO_FAR;
  const asking = stage === 'question' || stage === 'searching';

  return (
    <Section title={heading} lead={lead}>
      <Card className="space-y-4 border-accent/50 sm:p-5">
        {chosen.short && (
          <Segments
            label="Form of the rule"
            value={form}
            onChange={setForm}
            options={[
              ['full', 'In full'],
              ['short', 'Shorter form'],
            ]}
          />
        )}
        <RuleView large rule={rule} />
        <OtherRules candidates={candidates} chosen={chosen} onChoose={setPicked} />
        <ProposeForm
          inquiry={details}
          rules={1}
          shown={{ rule: chosen.rule, form, seen: [rule.clause] }}
          suggestedTitle={suggestTitle(details.concept, overview)}
        />
      </Card>
      {editable && stage !== 'converged' && (
        <Button
          busy={resume.isPending}
          onClick={asking ? onBack : () => resume.mutate({ inquiry })}
        >
          {asking || stage === 'stopped'
            ? 'Go on with the questions'
            : skipped > 0
              ? 'Ask the skipped questions'
              : 'Search the facts again'}
        </Button>
      )}
    </Section>
  );
}
