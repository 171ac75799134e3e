'use client';
import { Send } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice, Form, Input, Textarea } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { RuleLine, RuleView } from '@/components/ui/sentence';
import { Segments } from '@/components/ui/tabs';
import { LIMITS } from '@/server/limits';
import type { Inquiry } from '@/server/workspace/inquiries/inquiry/inquiries';
import type { Overview, PanelProps } from './overview';

type Candidate = Overview['candidates'][number];

const SO_FAR = [
  'The rule so far',
  'It fits every answer, and leaves open whatever no answer has ruled out.',
] as const;

const HEADINGS: Partial<Record<Overview['stage'], readonly [title: string, lead: string]>> = {
  converged: ['The rule is found', 'It is the only rule of this shape that fits every answer.'],
  exhausted: [
    'No more questions',
    'The facts hold no other case that could settle what is undecided. This rule fits every answer.',
  ],
  'gave-up': [
    'No more questions',
    'The search for another case reached its limit. This rule fits every answer.',
  ],
};

const kindOf = ({ rule }: Candidate) =>
  rule === 'best' ? 'Recommended' : rule === 'specific' ? 'Narrowest' : 'Widest';

function suggestedTitle(concept: string, { variables }: Overview): string {
  const limits = variables
    .filter(({ status }) => status !== 'free' && status !== 'undecided')
    .map(({ name, narrowest }) => `${name} is ${narrowest}`);
  const title = `${capitalised(conceptName(concept))}, where ${limits.join(' and ')}`;
  const fits = limits.length > 0 && title.length <= LIMITS.nameLength;
  return fits ? title : `A rule for “${conceptName(concept)}”`.slice(0, LIMITS.nameLength);
}

function OtherRules({
  candidates,
  chosen,
  onChoose,
}: {
  candidates: readonly Candidate[];
  chosen: Candidate;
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
}: PanelProps & { details: Inquiry; onBack: () => void }) {
  const trpc = useTRPC();
  const router = useRouter();
  const { path } = useWorkspace();
  const [picked, setPicked] = useState<string>();
  const [form, setForm] = useState<'full' | 'short'>('full');
  const [typed, setTyped] = useState<string>();
  const [description, setDescription] = useState('');
  const resume = useCommand(trpc.induction.resume.mutationOptions(), { onSuccess: onBack });
  const propose = useCommand(trpc.induction.propose.mutationOptions(), {
    inlineError: true,
    onSuccess: ({ id }) => router.push(path(`/review/${id}`)),
  });

  const { stage, candidates, skipped } = overview;
  const chosen = candidates.find(({ full }) => full.clause === picked) ?? candidates[0]!;
  const rule = (form === 'short' && chosen.short) || chosen.full;
  const title = typed ?? suggestedTitle(details.concept, overview);
  const [heading, lead] = HEADINGS[stage] ?? SO_FAR;
  const asking = stage === 'question' || stage === 'searching';
  const leaving = propose.isPending || propose.isSuccess;
  const again = details.proposals.length > 0 && !leaving;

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
        {editable && (
          <Form
            className="space-y-3 border-t pt-4"
            onSubmit={() =>
              leaving ||
              propose.mutate({
                inquiry,
                title,
                description,
                rule: chosen.rule,
                form,
                seen: rule.clause,
              })
            }
          >
            <div className="flex flex-wrap items-end gap-2">
              <Input
                label="Name of the rule"
                className="flex-1 basis-56"
                required
                maxLength={LIMITS.nameLength}
                value={title}
                onChange={(event) => setTyped(event.target.value)}
              />
              <Button type="submit" tone={again ? 'plain' : 'primary'} icon={Send} busy={leaving}>
                {again ? 'Propose again' : 'Propose for review'}
              </Button>
            </div>
            <Disclosure summary="Add a note for the reviewer">
              <Textarea
                hideLabel
                label="Note for the reviewer"
                maxLength={LIMITS.noteLength}
                value={description}
                onChange={(event) => setDescription(event.target.value)}
              />
            </Disclosure>
            <ErrorNote error={propose.error} />
          </Form>
        )}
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
